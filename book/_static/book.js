// A formula or listing that is wider than the screen scrolls, so the keyboard must reach it.
addEventListener("load", async () => {
  await window.MathJax?.startup?.promise;
  for (const box of document.querySelectorAll("article :is(div.math, mjx-container, pre, .output)")) {
    if (box.scrollWidth > box.clientWidth && box.clientWidth) box.tabIndex = 0;
  }
});
