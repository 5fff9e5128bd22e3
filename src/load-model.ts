import { fileURLToPath } from "node:url";
import { readModel } from "../grammar/read-model.ts";
import { readSource } from "./files.ts";
import { seal, type Model } from "./model.ts";

/**
 * Reads a model from a file.
 * @throws ModelError if the file cannot be read, or the model has errors.
 */
export function loadModel(path: string | URL): Promise<Model> {
  return Promise.resolve().then(() =>
    seal(readModel([readSource(path instanceof URL ? fileURLToPath(path) : path)])),
  );
}
