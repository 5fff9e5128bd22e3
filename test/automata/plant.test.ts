import { expect, test } from "vitest";
import { check, parseModel } from "../../src/index.ts";
import { errorOf } from "../support/product.ts";

const reportOf = (text, spec = "G true") => check(parseModel(`${text}\nspec s : ${spec}`));

test("an event needs every component that has it, and one that none has never happens", () => {
  const text =
    "observable a, b, c\ncomponent P {\ninitial 0\n0 -> 1 : a, b\n}\ncomponent Q {\ninitial 0\nalphabet b\n}";
  expect(reportOf(text, "G !(b | c | enabled(b))")).toMatchObject({
    model: { states: 2, transitions: 1 },
    specs: [{ violable: false }],
  });
});

test("repeated steps count once, and a deadlock's repeat not at all", () => {
  const text =
    "observable a\ncomponent P {\ninitial 0\n0 -> 0\n0 -> 1 : a\n0 -> 1 : a\n}\ncomponent Q {\ninitial 0\n0 -> 0 when P.0\n}";
  expect(reportOf(text, "G(deadlock <-> P.1)")).toMatchObject({
    model: { states: 2, transitions: 2 },
    specs: [{ violable: false }],
  });
});

test("assignments read the state before the step, and may agree", () => {
  const text = `observable swap
    var x : -1000000000..1000000000 = -1000000000
    var y : -1000000000..1000000000 = 1000000000
    component P {\ninitial 0\n0 -> 0 : swap do x := y, y := x\n}
    component Q {\ninitial 0\n0 -> 0 : swap do x := -x\n}`;
  expect(reportOf(text, "G(x + y == 0 & (x > 0 <-> X x < 0))")).toMatchObject({
    model: { states: 2 },
    specs: [{ violable: false }],
  });
});

test("an assignment out of range is an error only on a step that can happen", () => {
  const text = (guard) =>
    `observable a\nvar n : 0..1 = 0\ncomponent P {\ninitial 0\n0 -> 0 : a do n := 5\n}\ncomponent Q {\ninitial 0\n0 -> 0 : a when ${guard}\n}`;
  expect(reportOf(text("n == 1")).model).toEqual({ states: 1, transitions: 0 });
  expect(errorOf(`${text("n == 0")}\nfault f : a`).message).toContain("sets n to 5, outside its range 0..1");
});

test("`%` takes the sign of its divisor", () => {
  const formula = "-7 % 3 == 2 & 7 % -3 == -2 & -7 % -3 == -1 & -6 % 3 == 0 & (n == 0 | 1 % n == 0)";
  expect(reportOf("var n : 0..1 = 0\ncomponent P {\ninitial 0\n}", formula).specs[0].violable).toBe(false);
});

test("a state can take many words", () => {
  const relay = Array.from(
    { length: 100 },
    (_, i) => `component C${i} {\ninitial off\noff -> on when ${i === 0 ? "true" : `C${i - 1}.on`}\n}`,
  );
  expect(reportOf(relay.join("\n"), "X[99] !C99.on & X[100] C99.on")).toMatchObject({
    model: { states: 101 },
    specs: [{ violable: false }],
  });
});

test("props built on props take linear time", () => {
  const props = Array.from({ length: 200 }, (_, i) => `prop p${i + 1} = p${i} & p${i}`);
  expect(
    reportOf(`component P {\ninitial 0\nstate 0 : p0\n0 -> 0 when p200\n}\n${props.join("\n")}`, "G p200")
      .specs[0].violable,
  ).toBe(false);
});

test("`__proto__` is an ordinary name in a witness", () => {
  const text =
    "unobservable toString\nvar constructor : bool = true\ncomponent __proto__ {\ninitial 0\n0 -> 0\n0 -> 0 : toString\n}";
  expect(JSON.stringify(reportOf(text, "G !toString").specs[0].witness.faulty.start)).toBe(
    '{"__proto__":"0","constructor":true}',
  );
});
