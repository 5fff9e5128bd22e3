import type { Random } from "../graph/random-walk.ts";
import { firstSurprise, type Ask, type Hypothesis } from "./hypothesis.ts";
import { UNASKED, type ObservationTree } from "./observation-tree.ts";
import { STYLES, TestWords } from "./test-words.ts";

/** A style's share of the effort grows by this with each hypothesis that it refutes, and then fades. */
const REWARD = 3;
const FADING = 0.8;

/** Tests hypotheses in several styles, and gives more of the effort to those that have worked. */
export class Tester {
  /** The tests that the last hypothesis has passed, and their inputs. */
  passed = { tests: 0, symbols: 0 };
  readonly #tree: ObservationTree;
  readonly #ask: Ask;
  readonly #random: Random;
  readonly #rewards = STYLES.map(() => 0);
  #knownStates = 0;

  constructor(tree: ObservationTree, ask: Ask, random: Random) {
    this.#tree = tree;
    this.#ask = ask;
    this.#random = random;
  }

  /** Gives the node of an unexpected output, or `UNASKED` once the symbols of the tests that have passed are enough. */
  async refute(hypothesis: Hypothesis, isEnough: (symbols: number) => boolean): Promise<number> {
    const { length } = hypothesis.basis;
    const words = new TestWords(
      this.#tree,
      hypothesis,
      this.#knownStates < length ? this.#knownStates : 0,
      this.#random,
    );
    const [passed, rewards] = [this.passed, this.#rewards];
    const efforts = STYLES.map(() => 0);
    this.#knownStates = length;
    while (!isEnough(passed.symbols)) {
      const style = efforts.indexOf(Math.min(...efforts));
      const word = words.next(STYLES[style]);
      const surprise = await firstSurprise(this.#tree, this.#ask, hypothesis, word);
      if (surprise !== UNASKED) {
        rewards.forEach(
          (reward, index) => (rewards[index] = FADING * reward + (index === style ? REWARD : 0)),
        );
        return surprise;
      }
      efforts[style] += (word.length + 1) / (1 + rewards[style]);
      passed.tests++;
      passed.symbols += word.length;
    }
    return UNASKED;
  }
}
