// The Vite plugins that make the site work offline, and fold it into one file.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import type { Plugin, PluginOption } from "vite";
import { VitePWA } from "vite-plugin-pwa";

/** The browser itself then refuses any request to another host. */
function contentPolicy(scripts: string) {
  const content = [
    "default-src 'self' data: blob:",
    `script-src ${scripts} blob: 'wasm-unsafe-eval'`,
    "style-src 'self' 'unsafe-inline'",
    "form-action 'none'",
  ].join("; ");
  return [
    {
      tag: "meta",
      attrs: { "http-equiv": "Content-Security-Policy", content },
      injectTo: "head-prepend" as const,
    },
  ];
}

/** Drops the fallback font formats, which no browser with WebAssembly SIMD needs. */
export function woff2Only(): Plugin {
  return {
    name: "woff2-only",
    enforce: "pre",
    transform: (code, id) =>
      id.endsWith(".css") ? code.replace(/,\s*url\([^)]+\.(woff|ttf)\)\s*format\([^)]+\)/g, "") : null,
  };
}

/** A service worker that keeps the whole site, both languages included, after one visit. */
export function offline(): PluginOption {
  return [
    { name: "content-policy", apply: "build", transformIndexHtml: () => contentPolicy("'self'") },
    VitePWA({
      injectRegister: false,
      manifest: {
        name: "Kakari",
        short_name: "Kakari",
        description: "Tag, parse, annotate and train in your browser",
        theme_color: "#2b4acb",
        background_color: "#f7f6f2",
        icons: [{ src: "icon.svg", sizes: "any", type: "image/svg+xml" }],
      },
      workbox: {
        globPatterns: ["**/*.{html,js,css,woff2,wasm,kakari}"],
        maximumFileSizeToCacheInBytes: 32 << 20,
        inlineWorkboxRuntime: true,
        clientsClaim: true,
        navigateFallback: null,
        ignoreURLParametersMatching: [/./],
      },
    }),
  ];
}

/** Writes the page with its script, styles and icon inside it. Vite has inlined the rest as data URLs. */
export function singleFile(file: string): Plugin {
  return {
    name: "single-file",
    enforce: "post",
    transformIndexHtml: () => contentPolicy("'unsafe-inline'"),
    generateBundle: {
      order: "post",
      handler(_, bundle) {
        const content = (suffix: string) =>
          Object.values(bundle)
            .filter((output) => output.fileName.endsWith(suffix))
            .map((output) => (output.type === "chunk" ? output.code : output.source))
            .join("\n");
        // These two would end the script early, or keep it from ending.
        const script = content(".js").replace(/<(?=\/script|!--)/gi, "\\x3C");
        const icon = readFileSync(new URL("public/icon.svg", import.meta.url), "base64");
        const page = content(".html")
          .replace(/<script type="module"[^>]*><\/script>/, "")
          .replace(/href="[./]*icon\.svg"/, `href="data:image/svg+xml;base64,${icon}"`)
          .replace(/<link rel="stylesheet"[^>]*>/, () => `<style>${content(".css")}</style>`)
          .split("</body>")
          .join(`<script type="module">${script}</script></body>`);
        mkdirSync(dirname(file), { recursive: true });
        writeFileSync(file, page);
      },
    },
  };
}
