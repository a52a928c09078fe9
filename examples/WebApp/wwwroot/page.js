import { draw, scale } from "./draw.js";

const element = id => document.getElementById(id);
const canvas = element("plate");
const centre = { x: 0.5, y: 0.5 };
let shown = null, grip = null, busy = false, outdated = false;

// Reads the controls, and keeps the disc clear of the walls.
function readQuestion() {
  const radius = element("radius").valueAsNumber, margin = radius + 0.02;
  for (const axis of ["x", "y"]) centre[axis] = Math.min(Math.max(centre[axis], margin), 1 - margin);
  const question = { ...centre, radius, contrast: Number((10 ** element("contrast").valueAsNumber).toPrecision(3)), cells: element("cells").valueAsNumber };
  for (const name of ["contrast", "radius", "cells"]) element(`${name}-value`).textContent = question[name];
  return question;
}

// One request at a time: changes made while it is out are folded into the next.
async function update() {
  readQuestion();
  outdated = true;
  if (busy) return;
  busy = true;
  canvas.ariaBusy = "true";
  while (outdated) {
    outdated = false;
    await solve(readQuestion()).catch(showFailure);
  }
  busy = false;
  canvas.ariaBusy = "false";
}

async function solve(question) {
  const started = performance.now();
  const response = await fetch("solve", { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(question) });
  if (!response.ok) throw new Error(await response.json().then(problem => problem.detail, () => response.statusText));
  const answer = await response.json();
  element("time").textContent = `${Math.round(performance.now() - started)} ms`;
  element("flow").textContent = answer.flow.toFixed(4);
  element("centre-flux").textContent = answer.centreFlux.toFixed(4);
  element("unknowns").textContent = answer.unknowns.toLocaleString("en");
  element("message").textContent = answer.warnings.join("\n");
  canvas.classList.remove("stale");
  shown = { question, answer };
  repaint();
}

// The old picture and figures must not pass for the answer to the new question.
function showFailure(error) {
  element("message").textContent = error.message;
  for (const figure of document.querySelectorAll("dd")) figure.textContent = "–";
  canvas.classList.add("stale");
}

function repaint() {
  if (shown) draw(canvas, shown.question, shown.answer, element("mesh").checked);
}

function place(event) {
  const box = canvas.getBoundingClientRect();
  return { x: (event.clientX - box.left) / box.width, y: (box.bottom - event.clientY) / box.height };
}

function moveTo(x, y) {
  Object.assign(centre, { x, y });
  update();
}

function drag(event) {
  if (grip) moveTo(place(event).x + grip.x, place(event).y + grip.y);
}

canvas.addEventListener("pointerdown", event => {
  const offset = { x: centre.x - place(event).x, y: centre.y - place(event).y };
  grip = Math.hypot(offset.x, offset.y) <= element("radius").valueAsNumber ? offset : { x: 0, y: 0 };
  canvas.setPointerCapture(event.pointerId);
  drag(event);
});
canvas.addEventListener("pointermove", drag);
canvas.addEventListener("lostpointercapture", () => grip = null);
canvas.addEventListener("keydown", event => {
  const step = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] }[event.key];
  if (!step) return;
  event.preventDefault();
  moveTo(centre.x + 0.01 * step[0], centre.y + 0.01 * step[1]);
});

for (const name of ["contrast", "radius", "cells"]) element(name).addEventListener("input", update);
element("mesh").addEventListener("change", repaint);
addEventListener("resize", repaint);
element("scale").style.background = scale;
update();
