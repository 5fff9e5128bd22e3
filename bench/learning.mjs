// What it costs to learn a machine, in resets plus symbols: published ones where they are beside the project, and random ones.
import { deepEqual, ok } from "node:assert/strict";
import { existsSync } from "node:fs";
import { plantGraph } from "../dist/graphology.js";
import { loadModel } from "../dist/index.js";
import { learn } from "../dist/learn.js";
import { areEquivalent, randomMealy, systemOf } from "./machines.mjs";
import { inProject, median, report } from "./measure.mjs";
import { picker } from "./mistakes.mjs";

const PUBLISHED = inProject("../shared/formats/dot");
const SEEDS = [1, 2, 3, 4, 5];
/** The best of the four learners of AALpy 1.6, with its random Wp tester. */
const AALPY = {
  ble_nRF52832: 816,
  "tls_NSS_3.17.4_server": 2624,
  "tls_JSSE_1.8.0_25_server": 3072,
  mqtt_mosquitto: 4451,
  ssh_BitVise: 3_306_101,
};

/** Rules of the protocol. The server breaks the last two: the first of those only since new keys that come with buffered answers do not count. */
const SSH = `
prop quiet = output.NO_CONN | output.CH_MAX | output.CH_NONE
prop new_keys = "output.KEX31+NEWKEYS"
prop accepts = input.SR_AUTH & output.SR_ACCEPT
spec gone_for_good : G (output.NO_CONN -> G quiet)
spec silent_after_goodbye : G (output.DISCONNECT -> X G quiet)
spec keys_before_service : G (accepts -> O (input.NEWKEYS & output.NO_RESP & O (input.KEX30 & "output.KEX31+NEWKEYS" & O output.KEXINIT)))
spec login_before_channel : G (output.CH_OPEN_SUCCESS -> !output.UA_FAILURE S input.UA_PK_OK)
spec one_login : G (output.UA_SUCCESS -> X G !output.UA_SUCCESS)
spec close_is_answered : G (output.CH_OPEN_SUCCESS -> (input.CH_CLOSE -> output.CH_CLOSE) W (output.NO_CONN | output.DISCONNECT | output.KEXINIT | output.CH_CLOSE))
spec exchange_is_finished : G (output.KEXINIT -> X (!(output.SR_ACCEPT | output.KEXINIT) W new_keys))
spec refusal_disconnects : X X G (input.SR_AUTH -> output.NO_CONN | output.SR_ACCEPT | output.DISCONNECT)
`;

const grouped = (number) => Math.round(number).toLocaleString("en");
const geometricMean = (numbers) =>
  Math.exp(numbers.reduce((sum, number) => sum + Math.log(number), 0) / numbers.length);

async function machineIn(name) {
  const graph = plantGraph(await loadModel(`${PUBLISHED}/${name}.dot`));
  const nodes = graph.nodes();
  const transitions = graph.mapEdges((_, { event }, from, to) => {
    const [, input, output] = /^(.*?)\/(.*)/s.exec(event);
    return { from: nodes.indexOf(from), input, output, to: nodes.indexOf(to) };
  });
  return { initial: nodes.indexOf(graph.findNode((_, { initial }) => initial)), transitions };
}

/** The medians of the cost of the first right hypothesis, and of the whole run, which must end with that one. */
async function costsOf(machine) {
  const [firsts, wholes] = [[], []];
  for (const seed of SEEDS) {
    const system = systemOf(machine);
    const onHypothesis = (guess) => void (areEquivalent(machine, guess) && firsts.push(system.cost));
    ok(areEquivalent(machine, (await learn(system, { seed, onHypothesis })).machine));
    wholes.push(system.cost);
  }
  return { first: median(firsts), whole: median(wholes) };
}

async function published() {
  const costs = {};
  for (const [name, rival] of Object.entries(AALPY)) {
    const { first, whole } = (costs[name] = await costsOf(await machineIn(name)));
    report(name, `right after ${grouped(first)}, ends after ${grouped(whole)}; AALpy ${grouped(rival)}`);
  }
  const [own, rival] = [Object.values(costs).map(({ first }) => first), Object.values(AALPY)].map(
    geometricMean,
  );
  report("geometric mean", grouped(own), `AALpy's ${grouped(rival)}`, own < rival);

  const [machine, found] = [await machineIn("ssh_BitVise"), []];
  for (const seed of SEEDS) {
    const { violations } = await learn(systemOf(machine), { seed, des: SSH });
    deepEqual(violations.map(({ spec }) => spec).sort(), ["exchange_is_finished", "refusal_disconnects"]);
    found.push(Math.max(...violations.map(({ cost }) => cost.resets + cost.symbols)));
  }
  const [first, whole] = Object.values(costs.ssh_BitVise).map((cost) => cost / median(found));
  report(
    "ssh_BitVise, two violations",
    `after ${grouped(median(found))}: 1/${first.toFixed(0)} of a right guess, 1/${whole.toFixed(0)} of the end`,
    "1/20 of the end",
    whole > 20,
  );
}

export async function learning() {
  if (existsSync(PUBLISHED)) await published();
  else console.log("  The published machines are not beside the project, and are left out.");
  for (const shape of [
    [20, 5, 3],
    [200, 10, 4],
    [1000, 10, 2],
  ]) {
    const machine = randomMealy(picker(1), ...shape);
    const start = performance.now();
    const { machine: learned, cost } = await learn(systemOf(machine), { testSymbols: 1_000_000 });
    const pace = (1000 * (performance.now() - start)) / cost.symbols;
    ok(areEquivalent(machine, learned));
    report(
      `random, ${shape[0]} states, ${shape[1]} inputs`,
      `${pace.toFixed(1)} s for each million of ${grouped(cost.symbols)} symbols`,
      "10 s",
      pace < 10,
    );
  }
}
