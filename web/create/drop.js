// Files that are dropped anywhere on the page. They open the Create tab, whose cards then take them.

/** @type {Record<string, (file: File) => unknown>} */
const takers = {};

/**
 * @param {"image" | "video"} kind
 * @param {(file: File) => unknown} take
 */
export const takeDrops = (kind, take) => (takers[kind] = take);

/** @param {() => void} openTab */
export function listenForDrops(openTab) {
  /** @param {DragEvent} event */
  const isFiles = (event) => event.dataTransfer?.types.includes("Files");
  addEventListener("dragover", (event) => {
    if (!isFiles(event)) return;
    event.preventDefault();
    document.body.classList.add("dropping");
  });
  addEventListener("dragleave", () => document.body.classList.remove("dropping"));
  addEventListener("drop", async (event) => {
    if (!isFiles(event)) return;
    event.preventDefault();
    document.body.classList.remove("dropping");
    openTab();
    for (const file of [...(event.dataTransfer?.files ?? [])])
      await takers[file.type.startsWith("video/") ? "video" : "image"](file);
  });
}
