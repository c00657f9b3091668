// What every page needs: its words, the server, drafts, and making elements. Text is never set as markup.

export const embedded = id => JSON.parse(document.getElementById(id).textContent);
const words = embedded("words");

export function say(key, about = {}) {
  return words[key].replace(/\{(\w+)\}/g, (_, name) => about[name]);
}

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** A request that got no answer. Each of its `errors` has a message, and perhaps a field, line and column. */
export class Refused extends Error {
  constructor(errors) {
    super(errors[0].message);
    this.errors = errors;
  }
}

export async function send(route, body) {
  const isFile = body instanceof Blob;
  const response = await fetch(`api/${route}`, {
    method: "POST",
    headers: {"Content-Type": isFile ? "application/octet-stream" : "application/json"},
    body: isFile ? body : JSON.stringify(body),
  }).catch(() => null);
  if (response?.ok) return response;
  const refusal = await response?.json().catch(() => null);
  throw new Refused(refusal?.errors ?? [{message: say("unreachable")}]);
}

export const ask = async (route, body) => (await send(route, body)).json();

/** Lists the errors. One with a line in `editor` marks that line, and leads to it. */
export function showErrors(list, errors, editor) {
  editor?.mark(new Map(errors.filter(x => x.line).map(x => [x.line, "wrong"])));
  list.replaceChildren(...errors.map(({message, line, column}) => {
    const item = element("li", {}, message);
    if (editor && line) {
      item.prepend(element("button", {type: "button", onclick: () => editor.goTo(line, column)}, say("line", {line})));
    }
    return item;
  }));
}

/** A function that runs `work` after a pause in its calls, and never twice at once. */
export function afterPause(milliseconds, work) {
  let timer, running = false, again = false;
  async function run() {
    again = running;
    if (running) return;
    running = true;
    try {
      await work();
    } finally {
      running = false;
      if (again) run();
    }
  }
  return (wait = milliseconds) => {
    clearTimeout(timer);
    timer = setTimeout(run, wait);
  };
}

export const drafts = {
  get(name) {
    try {
      return JSON.parse(localStorage.getItem(`exactctl:${name}`));
    } catch {
      return null;
    }
  },
  set(name, value) {
    try {
      localStorage.setItem(`exactctl:${name}`, JSON.stringify(value));
    } catch {
      // Where storage is off or full, the page works without drafts.
    }
  },
};

export function maths(source, node = element("span"), displayMode = false) {
  katex.render(source, node, {displayMode, throwOnError: false, strict: false, maxSize: 50});
  return node;
}

/** Sets the formulas of a question or a solution, as a web page of `solve` does. */
export function typesetPaper(paper) {
  for (const node of paper.querySelectorAll(".maths")) {
    let source = node.textContent;
    const next = node.nextSibling;
    if (node.classList.contains("display")) {
      const isWhole = node.classList.contains("whole") || source.includes("\\begin{aligned}");
      node.replaceChildren(...(isWhole ? [source] : source.split("\\qquad")).map(x => maths(x, element("div"), true)));
      continue;
    }
    if (next instanceof Text && /^[.,;:](\s|$)/.test(next.data)) {
      source += `\\text{${next.data[0]}}`;
      next.deleteData(0, 1);
    }
    maths(source, node);
  }
}
