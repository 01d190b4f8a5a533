// Judges an answer by the key that the exercise's own check gave: see NumberKey in verdict.py.
"use strict";
{
  // Takes 2.5, 2,5, −3, 1.2e12, 1,2 × 10^12 and 2/9.
  function read(text) {
    const plain = text.replace(/[−–]/g, "-").replaceAll(",", ".");
    const parts = plain.replace(/\s*[x×*]\s*10\s*(\^|\*\*)\s*/, "e").split("/");
    const numbers = parts.map((part) => (part.trim() ? Number(part) : NaN));
    return parts.length > 2 ? NaN : numbers.reduce((top, bottom) => top / bottom);
  }

  function verdict(form) {
    const key = JSON.parse(form.dataset.key);
    const answers = new FormData(form).getAll("answer");
    if (key.letters) return key.letters[answers[0]] ?? key.unreadable;
    const values = answers.map((text) => read(key.percentage ? text.replace(/%\s*$/, "") : text));
    if (!values.every(Number.isFinite)) return key.unreadable;
    const fits = ([target, tolerance]) =>
      values.every((value, i) => Math.abs(value - target[i]) <= tolerance);
    return key.verdicts[key.replies.find(fits)?.[2] ?? 0];
  }

  addEventListener("submit", (event) => {
    if (!event.target.matches(".exercise")) return;
    event.preventDefault();
    event.target.querySelector("[role=status]").innerHTML = verdict(event.target);
  });

  // A verdict must not stay beside an answer that it was not given for.
  addEventListener("input", ({ target }) =>
    target.closest(".exercise")?.querySelector("[role=status]").replaceChildren(),
  );

  // JupyterLite needs a web server, so on a memory stick the link gives the notebook's file.
  addEventListener("DOMContentLoaded", () => {
    if (location.protocol === "file:") document.body.classList.add("no-server");
  });
}
