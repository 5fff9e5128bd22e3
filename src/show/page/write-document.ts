import { Html, markup, type Content } from "./html.ts";
import { STYLE } from "./style.ts";

interface Parts {
  readonly title: string;
  /** What it may do besides have its own style, in the words of a Content Security Policy. */
  readonly allowed?: string;
  /** What it adds to the common style. */
  readonly style?: string;
  readonly head?: Html;
}

/** A whole page, which can load nothing. */
export function writeDocument({ title, allowed, style = "", head }: Parts, body: Content): string {
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'${allowed !== undefined && `; ${allowed}`}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${new Html(STYLE + style)}</style>${head}
</head>
<body>
${body}
</body>
</html>
`.markup;
}
