import type { Reply, Request } from "../protocol.ts";

const WORKER = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));

/** A worker that does one thing at a time. An analysis never yields, so cancelling ends the worker. */
export class Lane {
  #worker: Worker | undefined;
  isBusy = false;

  cancel(): void {
    if (!this.isBusy) return;
    if (this.#worker) this.#worker.onmessage = this.#worker.onerror = null;
    this.#worker?.terminate();
    [this.#worker, this.isBusy] = [undefined, false];
  }

  ask(request: Request, onReply: (reply: Reply) => void): void {
    this.cancel();
    this.isBusy = true;
    const worker = (this.#worker ??= new Worker(WORKER));
    worker.onmessage = ({ data }: MessageEvent<Reply>): void => {
      this.isBusy = data.kind !== "done";
      onReply(data);
    };
    worker.onerror = ({ message }): void => {
      this.cancel();
      onReply({ kind: "failure", text: `no answer: the browser stopped the work (${message})`, remarks: [] });
      onReply({ kind: "done" });
    };
    worker.postMessage(request);
  }
}
