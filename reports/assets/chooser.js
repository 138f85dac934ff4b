for (const box of document.querySelectorAll(".chooser input")) {
  const show = () => {
    for (const layer of document.querySelectorAll(`[data-solver="${box.value}"]`)) {
      layer.style.display = box.checked ? "" : "none";
    }
  };
  box.addEventListener("change", show);
  addEventListener("pageshow", show);
  show();
}
