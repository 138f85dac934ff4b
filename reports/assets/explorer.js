"use strict";
const form = document.getElementById("controls");
const phase = document.getElementById("phase");
const refusal = document.getElementById("refusal");
const sides = { left: [form.hl, form.ul], right: [form.hr, form.ur] };
let view = null;
let frame = null;
let busy = false;
let stale = false;

function readAddress() {
  const query = new URLSearchParams(location.search);
  if (!query.size) return;
  for (const field of form.elements) {
    if (field.type === "checkbox") field.checked = query.getAll(field.name).includes(field.value);
    else if (field.name && query.has(field.name)) field.value = query.get(field.name);
  }
  frame = query.get("frame");
}

function placeHandles() {
  const [x, y, width, height] = view.area;
  const share = (value, [low, high]) => Math.min(1, Math.max(0, (value - low) / (high - low)));
  for (const [side, [h, u]] of Object.entries(sides)) {
    const style = document.getElementById(side).style;
    style.left = `${100 * (x + width * share(h.value, view.frame[0]))}%`;
    style.top = `${100 * (y + height * (1 - share(u.value, view.frame[1])))}%`;
  }
}

// One request is in flight at a time, and the last change always gets drawn.
async function refresh() {
  stale = true;
  if (busy) return;
  busy = true;
  const query = new URLSearchParams(new FormData(form));
  if (frame) query.set("frame", frame);
  stale = false;
  try {
    const reply = await fetch(`/view?${query}`);
    if (!reply.ok) throw new Error(await reply.text());
    view = await reply.json();
    document.getElementById("plane").innerHTML = view.plane;
    document.getElementById("results").innerHTML = view.results;
    placeHandles();
    refusal.hidden = true;
    // Browsers limit how often the address may change.
    clearTimeout(refresh.pending);
    refresh.pending = setTimeout(() => history.replaceState(null, "", `?${query}`), 100);
  } catch (error) {
    refusal.textContent = error.message;
    refusal.hidden = false;
  }
  busy = false;
  if (stale) refresh();
}

// Moves a state, rounded to about a pixel so that its numbers stay short.
function move(side, depth, velocity) {
  const tidy = (value, [low, high]) => {
    const step = 10 ** Math.floor(Math.log10((high - low) / 200));
    return Number((Math.round(Math.min(high, Math.max(low, value)) / step) * step).toPrecision(12));
  };
  const [h, u] = sides[side];
  h.value = Math.max(0, tidy(depth, view.frame[0]));
  u.value = tidy(velocity, view.frame[1]);
  frame = view.frame.flat().join(",");
  placeHandles();
  refresh();
}

for (const [side, [h, u]] of Object.entries(sides)) {
  const handle = document.getElementById(side);
  handle.addEventListener("pointerdown", (event) => handle.setPointerCapture(event.pointerId));
  handle.addEventListener("pointermove", (event) => {
    if (!view || !handle.hasPointerCapture(event.pointerId)) return;
    const box = phase.getBoundingClientRect();
    const [x, y, width, height] = view.area;
    const along = (share, [low, high]) => low + share * (high - low);
    const across = ((event.clientX - box.left) / box.width - x) / width;
    const up = 1 - ((event.clientY - box.top) / box.height - y) / height;
    move(side, along(across, view.frame[0]), along(up, view.frame[1]));
  });
  handle.addEventListener("keydown", (event) => {
    const step = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] }[event.key];
    if (!view || !step) return;
    event.preventDefault();
    const [across, up] = view.frame.map(([low, high], k) => (step[k] * (high - low)) / 50);
    move(side, Number(h.value) + across, Number(u.value) + up);
  });
}

form.addEventListener("input", (event) => {
  if (event.target.type === "text") frame = null;
  refresh();
});
form.addEventListener("submit", (event) => event.preventDefault());
readAddress();
refresh();
