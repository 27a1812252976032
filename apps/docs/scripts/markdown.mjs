/** A table from the cells of its head and of its rows. */
export const table = (head, rows) =>
  [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");

/** A page from its blocks, of which the absent ones are left out. */
export const page = (blocks) => `${blocks.filter(Boolean).join("\n\n")}\n`;
