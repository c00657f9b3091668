// A text area with numbered lines, which keeps its draft and takes files.

import {ask, drafts, element, say} from "./common.js";

export class Editor {
  onChange = () => {};
  onErrors = () => {};

  constructor(area, draft) {
    Object.assign(this, {area, draft, mirror: area.previousElementSibling, marks: new Map()});
    area.value = drafts.get(draft) ?? area.value;
    this.draw();
    area.addEventListener("input", () => this.changed());
    const frame = area.parentElement;
    area.addEventListener("dragover", event => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      frame.classList.add("dropping");
    });
    area.addEventListener("dragleave", () => frame.classList.remove("dropping"));
    area.addEventListener("drop", event => {
      frame.classList.remove("dropping");
      if (!event.dataTransfer.files.length) return;
      event.preventDefault();
      this.onFile(event.dataTransfer.files[0]);
    });
  }

  get text() {
    return this.area.value;
  }

  /** Work that was typed is replaced only if the visitor agrees. Returns whether it was. */
  replace(text) {
    const isOwn = this.text.trim() && this.text !== text && this.text !== drafts.get(`${this.draft}:loaded`);
    if (isOwn && !confirm(say("replace"))) return false;
    this.area.value = text;
    drafts.set(`${this.draft}:loaded`, this.text);
    this.changed();
    return true;
  }

  onFile(file) {
    return this.load(file);
  }

  async load(file) {
    try {
      this.replace((await ask(`read?name=${encodeURIComponent(file.name)}`, file)).text);
    } catch (refused) {
      this.onErrors(refused.errors.map(({message}) => ({message: `${file.name}: ${message}`})));
    }
  }

  openWith(button) {
    const picker = button.nextElementSibling;
    button.onclick = () => picker.click();
    picker.onchange = async () => {
      if (picker.files.length) await this.onFile(picker.files[0]);
      picker.value = "";
    };
  }

  changed() {
    drafts.set(this.draft, this.text);
    this.draw();
    this.onChange();
  }

  /** `marks` has a verdict for some line numbers. */
  mark(marks) {
    this.marks = marks;
    this.draw();
  }

  draw() {
    const lines = this.text.split("\n");
    this.mirror.replaceChildren(...lines.map((x, i) => element("div", {className: this.marks.get(i + 1) ?? ""}, x)));
  }

  goTo(line, column = 1) {
    this.area.closest("details")?.setAttribute("open", "");
    const start = this.text.split("\n").slice(0, line - 1).reduce((sum, x) => sum + x.length + 1, column - 1);
    this.area.focus({preventScroll: true});
    this.area.setSelectionRange(start, start);
    this.mirror.children[line - 1]?.scrollIntoView({block: "center"});
  }
}

// A file that is dropped beside an editor must not take the place of the page.
for (const kind of ["dragover", "drop"]) {
  addEventListener(kind, event => event.dataTransfer.types.includes("Files") && event.preventDefault());
}
