// Serves a bake's folder on localhost, runs three.html on it in headless Chromium, and prints what that found as JSON.
/* global window */
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { extname, posix } from "node:path";
import process from "node:process";

const [folder, tools, executablePath, frames] = process.argv.slice(2);
const TYPES = { ".html": "text/html", ".js": "text/javascript" };

const server = createServer((request, response) => {
  const path = posix.normalize(request.url);
  const file = readFileSync(path.startsWith("/three/") ? `${tools}/node_modules${path}` : `${folder}${path}`);
  response.writeHead(200, { "content-type": TYPES[extname(path)] ?? "application/octet-stream" }).end(file);
});
await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
const browser = await createRequire(`${tools}/`)("playwright-core").chromium.launch({
  executablePath,
  args: ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-quic"],
});
try {
  const page = await browser.newPage();
  const faults = [];
  page.on("console", (message) => (message.type() === "error" || message.text().includes("THREE.")) && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(String(error)));
  await page.goto(`http://127.0.0.1:${server.address().port}/three.html`, { timeout: 0 });
  assert.deepEqual(faults, []);
  const { pictures, ...found } = await page.evaluate((frames) => window.play(frames), JSON.parse(frames));
  assert.deepEqual(faults, []);
  for (const [name, url] of Object.entries(pictures)) {
    writeFileSync(`${folder}/${name}.png`, url.split(",")[1], "base64");
  }
  process.stdout.write(JSON.stringify(found));
} finally {
  await browser.close();
  server.close();
}
