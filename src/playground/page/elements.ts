export function element<Kind extends HTMLElement = HTMLElement>(selector: string): Kind {
  const found = document.querySelector<Kind>(selector);
  if (!found) throw new Error(`the page has no ${selector}`);
  return found;
}

export function onClick(selector: string, action: (target: Element, event: Event) => void): void {
  element(selector).addEventListener("click", (event) => action(event.target as Element, event));
}

/** Shows a message below the header, with a link to copy or a button to go on. Without a message, it hides the last one. */
export function notify(
  message?: string,
  { link, offer }: { link?: string; offer?: readonly [label: string, action: () => void] } = {},
): void {
  const [field, button] = [element<HTMLInputElement>("#notice input"), element("#offered")];
  element("#notice").hidden = message === undefined;
  element("#notice span").textContent = message ?? "";
  [field.hidden, field.value] = [link === undefined, link ?? ""];
  button.hidden = !offer;
  [button.textContent, button.onclick] = offer ?? ["", null];
  if (link !== undefined) field.select();
}

export function download({ file, text }: { readonly file: string; readonly text: string }): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: file.replace(/.*\//, "") }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
