import type { Budget } from "../automata/budget.ts";
import { ModelError } from "../automata/errors.ts";
import type { Mask } from "../automata/graph/mask.ts";
import type { Model, Specification } from "../automata/model.ts";
import { Plant } from "../automata/plant/plant.ts";
import { AdmissibleRuns } from "./admissible-runs.ts";
import { NormalObservations, type Route } from "./normal-observations.ts";
import { SpecRuns } from "./spec-runs.ts";

/** What all the specifications of a model share: the plant, its admissible runs and its mask. */
export class Analysis {
  readonly plant: Plant;
  readonly admissible: AdmissibleRuns;
  readonly mask: Mask;
  readonly budget: Budget;
  /** Those of the model's specifications that were asked for. */
  readonly specs: readonly Specification[];
  readonly #forcedRoute: Route | undefined;

  constructor(model: Model, budget: Budget, specs = model.specs, forcedRoute?: Route) {
    if (specs.length === 0) {
      const hint = "add a line such as `fault sticks : stick` or `spec answers : G(request -> F reply)`";
      throw new ModelError([{ span: model.span, message: "the model has no specification", hint }]);
    }
    this.budget = budget;
    this.specs = specs;
    this.plant = new Plant(model, budget);
    this.admissible = new AdmissibleRuns(this.plant);
    this.mask = this.plant.mask();
    this.#forcedRoute = forcedRoute;
  }

  /** The products for one specification. They are large, so let go of them before asking for the next. */
  open(spec: Specification): NormalObservations {
    return new NormalObservations(new SpecRuns(this.admissible, spec), this.mask, this.#forcedRoute);
  }
}
