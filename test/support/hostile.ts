/** Names that would do harm if they were taken for markup, code or commands to a terminal. */
export const HOSTILE = [
  "</script><img src=x onerror=alert(1)>",
  'a"b\\N\\',
  "\x1b[31m\x9b\u202e",
  "&lt;`${x}`*/'",
  "__proto__",
  "=1+1,\n",
];

const [tag, quotes, escapes, entity, proto, cell] = HOSTILE.map((name) => JSON.stringify(name));

/** It is not diagnosable, and has such a name in every role. */
export const HOSTILE_MODEL = `observable ${tag}
observable ${cell} as ${escapes}
unobservable ${quotes}
var ${proto} : 0..1 = 0
component ${entity} {
  initial ${tag}
  state ${quotes} : ${escapes}
  ${tag} -> ${quotes} : ${quotes} when ${proto} == 0 do ${proto} := 1
  ${tag} -> ${tag} : ${tag}, ${cell}
  ${quotes} -> ${quotes} : ${tag}
}
fault ${tag} : ${quotes}
`;
