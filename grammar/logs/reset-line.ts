/** The line of a log after which the plant is back in an initial state. */
export const RESET_LINE = "# reset";
