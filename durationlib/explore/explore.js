// Shows the stored state that the controls select. It knows no finance and no geometry.
(() => {
  const root = document.currentScript.parentElement;
  const data = JSON.parse(root.querySelector('script[type="application/json"]').textContent);
  const inputs = [...root.querySelectorAll(".dl-controls :is(input, select)")];
  const targets = [...root.querySelectorAll("[data-slot]")];
  const reset = root.querySelector(".dl-controls button");
  const defaults = inputs.map((input) => input.value);
  const shown = [];

  function paint() {
    const chosen = inputs.map((input) => Number(input.value));
    inputs.forEach((input, k) => {
      if (input.type !== "range") return;
      const text = data.texts[k][chosen[k]];
      input.setAttribute("aria-valuetext", text);
      input.parentElement.querySelector("b").textContent = text;
    });
    data.slots.forEach(({ controls, table, index }, k) => {
      const place = controls.reduce((sum, c) => sum * data.texts[c].length + chosen[c], 0);
      const value = table[index ? index[place] : place];
      if (value === shown[k]) return;
      shown[k] = value;
      const target = targets[k];
      const attribute = target.dataset.slot;
      if (attribute === "html") target.innerHTML = value; // escaped when the page was built
      else if (value) target.setAttribute(attribute, value);
      else target.removeAttribute(attribute);
    });
  }

  root.addEventListener("input", paint);
  reset.addEventListener("click", () => {
    inputs.forEach((input, k) => (input.value = defaults[k]));
    paint();
  });
  [...inputs, reset].forEach((control) => (control.disabled = false));
  paint();
})();
