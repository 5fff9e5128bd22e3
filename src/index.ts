export * from "./browser.ts";
export { loadModel } from "./load-model.ts";
