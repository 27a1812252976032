import { existsSync } from "node:fs";
import { join } from "node:path";
import type { MarkdownRenderer } from "vitepress";

const KINDS = ["solver", "least-squares", "svd", "eigen", "nonlinear", "preconditioner"];

/**
 * Links the first mention of a method or preconditioner on a page, such as `lsqr`, to its page in the
 * catalogue. The Markdown cannot hold those links, because the catalogue exists only in the site.
 */
export function linkToCatalogue(md: MarkdownRenderer, folder: string): void {
  const pageOf = (name: string): string | undefined =>
    KINDS.map((kind) => `/catalogue/${kind}/${name}`).find(
      (page) => /^\w+$/.test(name) && existsSync(join(folder, `${page}.md`)),
    );

  md.core.ruler.push("link-to-catalogue", ({ tokens, env, Token }) => {
    if (/^(api|catalogue)\//.test(env.relativePath ?? "")) return;
    const linked = new Set<string>();
    tokens.forEach((block, i) => {
      if (!block.children || tokens[i - 1]?.type === "heading_open") return;
      let isInLink = false;
      block.children = block.children.flatMap((token) => {
        if (token.type.startsWith("link_")) isInLink = token.type === "link_open";
        const isNew = token.type === "code_inline" && !isInLink && !linked.has(token.content);
        const page = isNew && pageOf(token.content);
        if (!page) return [token];
        linked.add(token.content);
        const open = new Token("link_open", "a", 1);
        open.attrSet("href", `${page}.md`);
        return [open, token, new Token("link_close", "a", -1)];
      });
    });
  });
}
