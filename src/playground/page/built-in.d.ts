// What the build puts into the page's script.

/** The whole worker, so that starting one again fetches nothing. */
declare const WORKER_SOURCE: string;
/** The text of each example, by the name of its file. */
declare const EXAMPLES: Readonly<Record<string, string>>;
