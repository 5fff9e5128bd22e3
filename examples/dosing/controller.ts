// A dosing controller. It fills a vessel with three doses, mixes after each, and drains. The pump must never run while the lid is open.
export type Command = "start" | "dose_done" | "mixed" | "drained" | "lid_open" | "lid_closed";
export type Action = "pump_on" | "pump_off" | "mixer_on" | "drain" | "alarm" | "nothing";

const DOSES = 3;

export class Controller {
  #phase: "idle" | "dosing" | "paused" | "mixing" | "draining" = "idle";
  #doses = 0;
  #isLidOpen = false;

  handle(command: Command): Action {
    switch (command) {
      case "lid_open":
        this.#isLidOpen = true;
        if (this.#phase !== "dosing") return "nothing";
        this.#phase = "paused";
        return "pump_off";
      case "lid_closed":
        this.#isLidOpen = false;
        return this.#phase === "paused" ? this.#dose() : "nothing";
      case "start":
        return this.#phase === "idle" && !this.#isLidOpen ? this.#dose() : "nothing";
      case "dose_done":
        if (this.#phase !== "dosing") return "alarm";
        this.#doses++;
        this.#phase = "mixing";
        return "mixer_on";
      case "mixed":
        if (this.#phase !== "mixing") return "alarm";
        if (this.#doses < DOSES) return this.#dose(); // The bug: the lid may be open here.
        this.#phase = "draining";
        return "drain";
      case "drained":
        if (this.#phase !== "draining") return "alarm";
        [this.#phase, this.#doses] = ["idle", 0];
        return "nothing";
    }
  }

  #dose(mayRun = true): Action {
    this.#phase = mayRun ? "dosing" : "paused";
    return mayRun ? "pump_on" : "nothing";
  }
}
