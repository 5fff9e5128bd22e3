/** One automaton in each format: `f` is hidden, and leads from `ok` to `bad`, which shows `b` instead of `a`. */
export const SAMPLES = {
  "tokens.gen": `% a comment\n<Generator> "a machine"\n<Alphabet> "a" +C+ b 'f' +Co+ </Alphabet>\n<States> ok bad </States>
<TransRel> ok a ok  1 f 2  "bad" b 0x2 </TransRel>\n<InitStates> ok </InitStates> <MarkedStates> 1 </MarkedStates>\n</Generator>\n`,
  "indices.gen": `<Generator name="x"><A> a 0x3 b f 0x1 </A><S> ok#7 bad#3 </S><T> 7 a 7 7 f 3 3 b 3 3 b 3 </T><I> 7 </I></Generator>`,
  "old.gen": `<cGenerator><Generator> x <T> ok a ok ok f bad bad b bad </T><I> ok </I></Generator>
<EventAttributes><Controllable> a </Controllable><Unobservable> f </Unobservable></EventAttributes></cGenerator>`,
  "xml.gen": `<?xml version="1.0"?>\n<!DOCTYPE Generator SYSTEM "g.dtd">\n<Generator name="x" ftype="System"><!-- a comment -->
<Alphabet><Event name="a"><Controllable/></Event><Event name="b"/><Event name="f"><Observable value="false"/></Event></Alphabet>
<StateSet><State id="1" name="ok"><Initial/><Marked/></State><State id="2" name="bad"/></StateSet>
<TransitionRelation><Transition x1="1" event="a" x2="1"/><Transition x1="1" event="f" x2="2"/><Transition x1="2" event="b" x2="2"/></TransitionRelation>
</Generator>\n`,
  "tabs.fsm": "2\r\n\r\nok\t1\t2\r\na\tok\tc\to\r\nf\tbad\tuc\tuo\r\n\r\nbad\t0\t1\r\nb\tbad\r\n",
  "spaces.fsm": "2\nok 1 2\na ok\nf bad\nbad 0 1\nb bad c o\nEVENTS\nf uo",
};

export const FAILURE_MAP =
  '<FailureTypes> "F" <FailureEvents> f </FailureEvents> <IndicatorEvents> b </IndicatorEvents> </FailureTypes>';

export const MEALY = `digraph g {
  n1 [label="open"]; n0 [label="shut"];
  n0 -> n1 [label="ping/ping"];
  n1 -> n1 [label=<<table><tr><td>ping</td><td>/</td><td>a &amp; b</td></tr></table>>];
  n0 -> n0 [label=<stop | halt<br />x / y>];
  __start0 -> n0 [label="any"];
}`;
