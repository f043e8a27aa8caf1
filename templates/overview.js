const map = document.getElementById("map");
const collator = new Intl.Collator(document.documentElement.lang, { numeric: true });

function compare(first, second) {
  return "value" in first.dataset
    ? first.dataset.value - second.dataset.value
    : collator.compare(first.textContent, second.textContent);
}

for (const heading of map.tHead.rows[0].cells) {
  heading.addEventListener("click", () => {
    const direction = heading.ariaSort === "ascending" ? -1 : 1;
    for (const other of heading.parentElement.cells) other.ariaSort = null;
    heading.ariaSort = direction > 0 ? "ascending" : "descending";
    const column = heading.cellIndex;
    const rows = [...map.tBodies[0].rows];
    map.tBodies[0].append(...rows.sort((a, b) => direction * compare(a.cells[column], b.cells[column])));
  });
}

document.getElementById("group")?.addEventListener("change", ({ target }) => {
  for (const element of document.querySelectorAll("[data-group]")) {
    element.hidden = target.value !== "" && element.dataset.group !== target.value;
  }
  for (const element of document.querySelectorAll("[data-statistics]")) {
    element.hidden = element.dataset.statistics !== target.value;
  }
});
