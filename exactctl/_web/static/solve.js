// The page Solve: a form from the catalog, or a problem file, beside its live pages.

import {afterPause, ask, drafts, element, embedded, say, send, showErrors, typesetPaper} from "./common.js";
import {Editor} from "./editor.js";

const {forms, examples} = embedded("data");
const $ = selector => document.querySelector(selector);
const [form, task, detail, pages, summary, errors] = ["#task-form", "#task", "#detail", "#pages", ".summary", ".errors"].map($);
const downloads = [...document.querySelectorAll("[data-format]")];
const problem = new Editor($("#problem"), "solve:problem");
const controls = () => [...form.querySelectorAll("[name]")];
const isTask = () => $("[name=mode]:checked").value === "task";
const inputs = () => Object.fromEntries(controls().filter(x => x.value.trim()).map(x => [x.name, x.value]));
const request = () => ({detail: detail.value, ...isTask() ? {task: task.value, inputs: inputs()} : {problem: problem.text}});

function field({name, about, choices, is_long}, value) {
  const id = `input-${name}`;
  const control = choices.length
    ? element("select", {}, ...["", ...choices].map(x => element("option", {value: x}, x || "–")))
    : element(is_long ? "textarea" : "input", {spellcheck: false, autocapitalize: "off", autocomplete: "off", rows: 6});
  Object.assign(control, {id, name, value});
  control.setAttribute("aria-describedby", `${id}-about ${id}-fault`);
  return element("div", {className: "field"}, element("label", {htmlFor: id}, name), control,
    element("small", {id: `${id}-about`}, about), element("small", {id: `${id}-fault`, className: "fault"}));
}

/** A task starts from its example. The inputs that have no value fold away. */
function showForm() {
  const {fields, summary: about} = forms[task.value];
  const kept = drafts.get(`solve:task:${task.value}`);
  const value = x => kept ? kept[x.name] ?? "" : x.example;
  const isShown = x => x.example || value(x);
  $("#task-summary").textContent = about;
  $("#fields").replaceChildren(...fields.filter(isShown).map(x => field(x, value(x))));
  $("#more-fields").replaceChildren(...fields.filter(x => !isShown(x)).map(x => field(x, "")));
}

function showMode(mode) {
  $(`[name=mode][value=${mode}]`).checked = true;
  [form.hidden, $("#file-form").hidden] = [!isTask(), isTask()];
  drafts.set("solve:mode", mode);
  pages.replaceChildren();
  changed(0);
}

/** An error in an input stands under it, and the others in the list. */
function showFaults(faults) {
  const placed = new Set();
  for (const control of controls()) {
    const own = isTask() ? faults.filter(x => x.field === control.name) : [];
    own.forEach(x => placed.add(x));
    control.ariaInvalid = own.length ? "true" : null;
    $(`#${control.id}-fault`).textContent = own.map(x => x.column ? say("column", x) : x.message).join(" ");
    if (own.length) control.closest("details")?.setAttribute("open", "");
  }
  showErrors(errors, faults.filter(x => !placed.has(x)), problem);
}

const solve = afterPause(500, async () => {
  const asked = request();
  const isCurrent = () => JSON.stringify(asked) === JSON.stringify(request());
  const isEmpty = !asked.task && !asked.problem.trim();
  try {
    const found = isEmpty ? {html: "", warnings: []} : await ask("solve", asked);
    if (!isCurrent()) return;
    pages.innerHTML = found.html; // the server's own markup, in which all text is escaped
    typesetPaper(pages);
    pages.classList.remove("stale");
    $(".warnings").replaceChildren(...found.warnings.map(x => element("li", {}, x)));
    showFaults([]);
    summary.textContent = isEmpty ? "" : say("solved");
    downloads.forEach(x => x.disabled = isEmpty);
  } catch (refused) {
    if (!isCurrent()) return;
    showFaults(refused.errors);
    summary.textContent = say("faults");
  }
});

function changed(wait) {
  pages.classList.add("stale");
  summary.textContent = say("solving");
  downloads.forEach(x => x.disabled = true);
  solve(wait);
}

async function download(format) {
  summary.textContent = say("writing");
  try {
    const response = await send("solve", {...request(), format});
    const name = response.headers.get("Content-Disposition").match(/"(.*)"/)[1];
    const link = element("a", {href: URL.createObjectURL(await response.blob()), download: name});
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
    summary.textContent = say("solved");
  } catch (refused) {
    showFaults(refused.errors);
    summary.textContent = "";
  }
}

form.onsubmit = event => event.preventDefault();
form.oninput = event => {
  if (event.target === task) {
    drafts.set("solve:task", task.value);
    showForm();
  } else {
    drafts.set(`solve:task:${task.value}`, inputs());
  }
  changed();
};
problem.onChange = () => changed();
problem.onErrors = showFaults;
problem.openWith($(".open-file"));
detail.onchange = () => changed(0);
downloads.forEach(x => x.onclick = () => download(x.dataset.format));
$(".switch").onchange = event => showMode(event.target.value);
$("#examples").onchange = event => {
  const example = examples.find(x => x.name === event.target.value);
  if (example && problem.replace(example.text)) showMode("file");
  event.target.value = "";
};

if (drafts.get("solve:task") in forms) task.value = drafts.get("solve:task");
showForm();
showMode(drafts.get("solve:mode") === "file" ? "file" : "task");
