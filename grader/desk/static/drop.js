// Drop zones. A file from a folder goes under its path there, since the folder's name may tell whose it is.

const held = new WeakMap();

async function filesOf(entry) {
  if (entry.isFile) return [renamed(await new Promise((...ends) => entry.file(...ends)), entry.fullPath.slice(1))];
  const reader = entry.createReader();
  const files = [];
  for (let batch; (batch = await new Promise((...ends) => reader.readEntries(...ends))).length; ) {
    for (const inner of batch) files.push(...(await filesOf(inner)));
  }
  return files;
}

function renamed(file, name) {
  return new File([file], name, { lastModified: file.lastModified });
}

function take(zone, files) {
  const input = zone.querySelector("input[type=file][name]");
  const output = zone.querySelector("output");
  // Moodle's archive and its worksheet are often brought one after the other.
  const earlier = (held.get(zone) ?? []).filter((old) => !files.some((file) => file.name === old.name));
  files = input.multiple ? [...earlier, ...files] : files.slice(0, 1);
  const tooLarge = files.reduce((sum, file) => sum + file.size, 0) > Number(zone.dataset.most);
  const chosen = new DataTransfer();
  if (!tooLarge) for (const file of files) chosen.items.add(file);
  input.files = chosen.files;
  held.set(zone, [...chosen.files]);
  zone.querySelector("[data-clear]")?.toggleAttribute("hidden", !chosen.files.length);
  zone.querySelector("input[type=hidden]").value = files.map((file) => file.lastModified).join(" ");
  const names = files.slice(0, 3).map((file) => file.name).join(", ") + (files.length > 3 ? `… (${files.length})` : "");
  output.textContent = tooLarge ? zone.dataset.tooLarge : names && `${zone.dataset.chosen} ${names}`;
  if ("send" in zone.dataset && input.files.length) input.form.requestSubmit();
}

// A file that is let go beside the only zone of a page was meant for it.
function zoneOf(event) {
  const zones = [...document.querySelectorAll(".drop")].filter((zone) => zone.checkVisibility());
  return event.target.closest?.(".drop") ?? (zones.length === 1 ? zones[0] : null);
}

function light(lit) {
  for (const zone of document.querySelectorAll(".drop")) zone.classList.toggle("over", zone === lit);
}

document.addEventListener("change", ({ target }) => {
  const zone = target.type === "file" && target.closest(".drop");
  if (zone) take(zone, [...target.files].map((file) => renamed(file, file.webkitRelativePath || file.name)));
});

document.addEventListener("click", ({ target }) => {
  const zone = target.closest("[data-clear]")?.closest(".drop");
  if (!zone) return;
  held.delete(zone);
  take(zone, []);
  zone.querySelector("input").focus();
});

document.addEventListener("dragover", (event) => {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  light(zoneOf(event));
});

document.addEventListener("dragleave", () => light(null));

document.addEventListener("drop", async (event) => {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  light(null);
  const zone = zoneOf(event);
  const items = [...event.dataTransfer.items].filter((item) => item.kind === "file");
  const found = items.map((item) => (item.webkitGetAsEntry() ? filesOf(item.webkitGetAsEntry()) : [item.getAsFile()]));
  if (zone) take(zone, (await Promise.all(found)).flat());
});
