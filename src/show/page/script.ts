// The script of the page. It has no text of the model in it.

export const SCRIPT = `
const KEYS = new Map([["ArrowRight", "next"], ["ArrowLeft", "back"]]);
const MOST_SYMBOLS = 12;
const SIDES = ["faulty", "normal"];
let moveLatest;

const all = (root, selector) => [...root.querySelectorAll(selector)];
const shift = (start, end, from, to) => Math.min(start - from, Math.max(0, end - to));

/** Scrolls a panel, and not the page, until a part of it shows. */
function reveal(panel, part, left = 0) {
  const [outer, inner] = [panel.getBoundingClientRect(), part.getBoundingClientRect()];
  panel.scrollTop += shift(inner.top - 40, inner.bottom + 20, outer.top, outer.bottom);
  panel.scrollLeft += shift(inner.left - left, inner.right + 20, outer.left, outer.right);
}

/** The page holds each drawing once, and a trace copies those that it shows. */
function copyFigures(holder, components) {
  if (holder.childElementCount > 0) return;
  for (const component of components) {
    const figure = document.getElementById("component-" + component)?.cloneNode(true);
    figure?.removeAttribute("id");
    if (figure) holder.append(figure);
  }
}

function enliven(scene) {
  const one = (selector) => scene.querySelector(selector);
  const rows = all(scene, "tr[data-moves]");
  const moves = rows.map((row) => JSON.parse(row.dataset.moves));
  const loopLength = all(scene, ".loop tr[data-moves]").length;
  const loopStart = rows.length - loopLength;
  const last = loopLength > 0 ? Infinity : rows.length - 1;
  const indexAt = (place) => (place < loopStart ? place : loopStart + ((place - loopStart) % loopLength));
  const drawn = JSON.parse(scene.dataset.drawn);
  const timeline = one(".timeline");
  let current = 0;

  const unfold = (fold) => {
    for (const row of all(scene, "[data-fold='" + fold + "']")) row.hidden = row.classList.contains("fold");
  };
  const light = (index) => {
    for (const figure of all(scene, "figure")) {
      const component = Number(figure.dataset.component);
      for (const part of all(figure, "figcaption span")) part.remove();
      moves[0].forEach((_, side) => {
        const name = "in-" + SIDES[side];
        for (const part of all(figure, "." + name)) part.classList.remove(name);
        const moveOf = (row) => row[side].find(([which]) => which === component);
        const [, state] = moveOf(moves.slice(0, index + 1).findLast(moveOf));
        const node = figure.querySelector("." + state);
        node?.classList.add(name);
        const edge = moveOf(moves[index])?.[2];
        if (edge) figure.querySelector("." + edge)?.classList.add(name);
        const value = Object.assign(document.createElement("span"), { className: SIDES[side] });
        value.textContent = (moves[0].length > 1 ? SIDES[side] + ": " : "") + (node?.querySelector("text").textContent ?? "");
        figure.querySelector("figcaption").append(value);
      });
    }
    const lit = one(".edge.in-faulty, .edge.in-normal");
    if (lit) for (const panel of [lit.closest("div"), one(".drawings")]) reveal(panel, lit);
  };
  const show = (place, isAsked = true) => {
    rows[indexAt(current)].removeAttribute("aria-current");
    current = Math.max(0, Math.min(place, last));
    const index = indexAt(current);
    const row = rows[index];
    row.setAttribute("aria-current", "step");
    if (row.hidden) unfold(row.dataset.fold);
    const seen = Array.from({ length: current + 1 }, (_, i) => rows[indexAt(i)].querySelector("td.symbol").textContent).filter(Boolean);
    const recent = seen.length > MOST_SYMBOLS ? ["…", ...seen.slice(-MOST_SYMBOLS)] : seen;
    one(".observed").textContent = recent.join(", ") || "(nothing yet)";
    const lap = current < loopStart ? "" : ", lap " + (Math.floor((current - loopStart) / loopLength) + 1);
    one(".place").textContent = (row.firstChild.textContent ? "step " + row.firstChild.textContent : "the other run's step") + lap;
    for (const button of all(scene, "[data-move]"))
      button.setAttribute("aria-disabled", current === (button.dataset.move === "next" ? last : 0));
    for (const lane of timeline.rows) {
      let column = -1;
      for (const cell of lane.cells) cell.classList.toggle("now", column <= index && index < (column += cell.colSpan));
    }
    const names = timeline.rows[0].cells[0].offsetWidth;
    scene.style.setProperty("--lane-names", names + 6 + "px");
    scene.style.setProperty("--timeline", timeline.offsetHeight + "px");
    reveal(timeline.parentNode, timeline.querySelector(".now"), names);
    light(index);
    if (!isAsked) return;
    if (one(".runs").offsetHeight < innerHeight) one(".runs").scrollIntoView({ block: "nearest" });
    row.scrollIntoView({ block: "nearest" });
  };
  const move = (way) => show(way === "first" ? 0 : current + (way === "next" ? 1 : -1));

  scene.addEventListener("focusin", () => (moveLatest = move));
  scene.addEventListener("click", (event) => {
    moveLatest = move;
    const [button, row, value] = ["[data-move]", "tr", ".timeline a"].map((kind) => event.target.closest(kind));
    if (button) move(button.dataset.move);
    else if (value) {
      event.preventDefault();
      show(rows.indexOf(document.getElementById(value.hash.slice(1))));
    } else if (row?.dataset.moves) show(rows.indexOf(row));
    else if (row?.dataset.fold) unfold(row.dataset.fold);
  });
  one(".others")?.addEventListener("toggle", () => {
    copyFigures(one(".others .figures"), moves[0][0].map(([component]) => component).filter((which) => !drawn.includes(which)));
    light(indexAt(current));
  });
  copyFigures(one(".drawings > .figures"), drawn);
  for (const row of all(scene, "[data-fold]")) row.hidden = !row.classList.contains("fold");
  scene.classList.add("live");
  one(".controls").hidden = one(".drawings").hidden = false;
  show(0, false);
  return move;
}

const started = new WeakMap();
function start(story) {
  if (!story.open) return;
  if (!started.has(story)) started.set(story, all(story, ".scene").map(enliven)[0]);
  moveLatest = started.get(story);
}
// The playground puts in stories later, and one that comes open is toggled too.
document.addEventListener("toggle", ({ target }) => target.matches(".story") && start(target), true);
all(document, ".story").forEach(start);

function openTarget(hash) {
  const target = document.getElementById(hash.slice(1));
  for (let part = target; part; part = part.parentElement) if (part.tagName === "DETAILS") part.open = true;
  return target;
}
document.addEventListener("click", ({ target }) => target.closest("a") && openTarget(target.closest("a").hash));
if (location.hash) openTarget(location.hash)?.scrollIntoView();

document.addEventListener("keydown", (event) => {
  if (!moveLatest || !KEYS.has(event.key) || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
  if (event.target.closest("[contenteditable], input, select") || !document.querySelector(".story")?.offsetParent) return;
  event.preventDefault();
  moveLatest(KEYS.get(event.key));
});
`;
