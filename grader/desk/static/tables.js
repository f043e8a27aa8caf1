// A heading with a `button.sort` sorts its table, by a cell's `data-value` if it has one.
// A field with `data-filter="ID"` hides the rows of that element: a select by `data-group`, a box by their text.
const collator = new Intl.Collator(document.documentElement.lang, { numeric: true });

function compare(first, second) {
  return "value" in first.dataset
    ? first.dataset.value - second.dataset.value
    : collator.compare(first.textContent.trim(), second.textContent.trim());
}

document.addEventListener("click", ({ target }) => {
  const heading = target.closest("button.sort")?.closest("th");
  if (!heading) return;
  const direction = heading.ariaSort === "ascending" ? -1 : 1;
  for (const other of heading.parentElement.cells) other.ariaSort = null;
  heading.ariaSort = direction > 0 ? "ascending" : "descending";
  const body = heading.closest("table").tBodies[0];
  const column = heading.cellIndex;
  body.append(...[...body.rows].sort((a, b) => direction * compare(a.cells[column], b.cells[column])));
});

const plain = (text) => text.toLowerCase().replace(/['’ʼ`]/g, "");

document.addEventListener("input", ({ target }) => {
  const id = target.dataset.filter;
  if (!id) return;
  const group = document.querySelector(`select[data-filter="${id}"]`)?.value ?? "";
  const sought = plain(document.querySelector(`input[data-filter="${id}"]`)?.value.trim() ?? "");
  for (const row of document.querySelectorAll(`#${id} tbody tr`)) {
    row.hidden = (group !== "" && row.dataset.group !== group) || !plain(row.textContent).includes(sought);
  }
});
