// Each equation's mark becomes a small sign on its line, which opens the mark. One switch opens
// them all, and is remembered in localStorage under this key, as "open" or "closed".
const MARKS_KEY = "life-histories marks";

// How a mark starts, the sign that stands for it, and the sign's name for a screen reader.
const SIGNS = [
  ["✓", "✓", "Checked"],
  ["✗", "✗", "Fails the check"],
  ["definition", "defined", "Defined"],
  ["assumption", "assumed", "Assumed"],
  ["empirical", "fitted", "Fitted to data"],
  ["derived earlier", "recalled", "Recalled"],
];

function signFor(mark) {
  const [, text, name] = SIGNS.find(([start]) => mark.textContent.startsWith(start));
  const conditional = mark.textContent.includes(", given ");
  const sign = document.createElement("button");
  sign.type = "button";
  sign.className = "sign";
  sign.classList.toggle("tick", text === "✓");
  sign.classList.toggle("failed", text === "✗");
  sign.classList.toggle("conditional", conditional);
  sign.textContent = conditional ? `${text} if` : text;
  sign.title = conditional ? `${name}, under a condition` : name;
  sign.setAttribute("aria-label", sign.title);
  return sign;
}

function setOpen(sign, open) {
  sign.setAttribute("aria-expanded", open);
  sign.parentElement.classList.toggle("open", open);
}

// Puts an equation, its sign and its mark together, and returns the sign.
function makeStep(equation, mark, number) {
  const [step, sign, note] = [document.createElement("div"), signFor(mark), mark.parentElement];
  step.className = "step";
  note.id = `mark-${number}`;
  sign.setAttribute("aria-controls", note.id);
  sign.addEventListener("click", () => setOpen(sign, !step.classList.contains("open")));
  equation.replaceWith(step);
  step.append(equation, sign, note);
  return sign;
}

// A browser that refuses storage still has the switch, for the page that is open.
function remembered() {
  try {
    return localStorage.getItem(MARKS_KEY) === "open";
  } catch {
    return false;
  }
}

function remember(open) {
  try {
    localStorage.setItem(MARKS_KEY, open ? "open" : "closed");
  } catch {}
}

function addSwitch(signs) {
  const label = document.createElement("label");
  label.className = "marks-switch";
  label.innerHTML = '<input type="checkbox" role="switch"> Show how each step was checked';
  const box = label.firstChild;
  const apply = () => signs.forEach((sign) => setOpen(sign, box.checked));
  box.checked = remembered();
  box.addEventListener("change", () => {
    remember(box.checked);
    apply();
  });
  apply();
  const above = document.querySelector("article .run-page") ?? document.querySelector("article h1");
  const key = document.createElement("p");
  key.className = "marks-key";
  key.textContent = "A sign with “if” marks a step that holds under a condition. Press it to see which.";
  above.after(label, key);
}

document.addEventListener("DOMContentLoaded", () => {
  const signs = [];
  for (const mark of document.querySelectorAll("article .stepmark")) {
    const equation = mark.parentElement.previousElementSibling;
    if (equation?.matches("div.math")) signs.push(makeStep(equation, mark, signs.length + 1));
  }
  if (signs.length) addSwitch(signs);
});
