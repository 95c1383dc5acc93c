// Drives the built site in headless Chromium, on its software WebGPU. `scripts/web test` runs it.
/* global window */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { basename, extname } from "node:path";
import process from "node:process";
import { after, test } from "node:test";

import { centreOfMass, crossings, triples } from "./geometry.mjs";

const [site, tools, executablePath] = process.argv.slice(2);
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".wasm": "application/wasm" };
// A software adapter takes minutes to compile the kernels.
const PATIENCE = 30 * 60 * 1000;
// The centre of mass (y, z) of a converged f64 solution of `hang`, by frame.
const HANG_PATH = { 15: [0.758, -0.091], 30: [0.497, -0.536], 45: [0.816, -0.969], 60: [0.962, -0.97] };

const server = createServer((request, response) => {
  const name = basename(request.url.split("?")[0]) || "index.html";
  response.writeHead(200, { "content-type": TYPES[extname(name)] }).end(readFileSync(`${site}/${name}`));
});
await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
const browser = await createRequire(`${tools}/`)("playwright-core").chromium.launch({
  executablePath,
  args: [
    ...["--enable-unsafe-webgpu", "--use-webgpu-adapter=swiftshader", "--enable-features=Vulkan", "--use-vulkan=swiftshader"],
    ...["--use-angle=swiftshader", "--disable-gpu-watchdog", "--disable-quic"],
  ],
});
after(() => browser.close().then(() => server.close()));

// Opens the page for `check`, and then requires that it logged no error or warning, as WebGPU's validation would.
async function visit(query, check, prepare = () => {}) {
  const page = await browser.newPage({ viewport: { width: 900, height: 560 } });
  const faults = [];
  page.setDefaultTimeout(PATIENCE);
  page.on("console", (message) => ["error", "warning"].includes(message.type()) && faults.push(message.text()));
  const crashed = new Promise((_, reject) => page.on("pageerror", (error) => reject(new Error(`${error}\n${faults}`))));
  await page.addInitScript(prepare);
  await page.goto(`http://127.0.0.1:${server.address().port}/?${query}`);
  const call = (name, ...values) =>
    page.evaluate(async ([name, values]) => Array.from((await (await import("./toile_web.js"))[name](...values)) ?? []), [name, values]);
  const titled = (frame) => page.waitForFunction((frame) => window.document.title.endsWith(`frame ${frame}`), frame, { polling: 100 });
  const runTo = async (frame) => {
    await call("runTo", frame);
    await titled(frame);
    return triples(await call("positions"));
  };
  const triangles = () => titled(0).then(() => call("triangles")).then(triples);
  const shoot = (name) => page.screenshot({ path: `${tools}/${name}.png` });
  await Promise.race([crashed, check({ page, runTo, triangles, shoot })]);
  await page.close();
  assert.deepEqual(faults, []);
}

test("hang follows the converged path", (context) =>
  visit("scene=hang&frames=0", async ({ runTo, triangles, shoot }) => {
    const faces = await triangles();
    for (const [frame, [y, z]] of Object.entries(HANG_PATH)) {
      const centre = centreOfMass(await runTo(Number(frame)), faces);
      const error = Math.hypot(centre[1] - y, centre[2] - z);
      context.diagnostic(`frame ${frame}: ${error.toFixed(3)} m`);
      assert.ok(error < 0.05);
      await shoot(`hang-${frame}`);
    }
  }));

test("a dragged pointer moves the cloth, and elsewhere the camera", () =>
  visit("scene=hang&frames=0&set=gravity=[0,0,0]&set=cloth.0.pin=[]", async ({ page, runTo, triangles, shoot }) => {
    const faces = await triangles();
    const before = centreOfMass(await runTo(5), faces);
    const drag = async ([x, y], frame) => {
      await page.mouse.move(x, y);
      await page.mouse.down();
      for (let step = 1; step <= 10; step++) {
        await page.mouse.move(x + 6 * step, y - 8 * step);
        await runTo(frame + 2 * step);
      }
      await page.mouse.up();
      return centreOfMass(await runTo(frame + 21), faces);
    };
    const orbited = await drag([340, 110], 5);
    assert.ok(Math.hypot(...orbited.map((value, axis) => value - before[axis])) < 1e-4, `${orbited}`);
    const grabbed = await drag([602, 280], 26);
    await shoot("dragged");
    assert.ok(Math.hypot(...grabbed.map((value, axis) => value - before[axis])) > 0.02, `${grabbed}`);
  }));

test("drape crosses neither itself nor the ball nor the floor", () =>
  visit("scene=drape&frames=0", async ({ runTo, triangles, shoot }) => {
    assert.equal(crossings([[0, 0, 0], [2, 0, 0], [0, 2, 0], [0.5, 0.5, -1], [0.5, 0.5, 1], [3, 3, 0]], [[0, 1, 2], [3, 4, 5]]), 2);
    const faces = await triangles();
    let points;
    for (let frame = 5; frame <= 120; frame += 5) {
      points = await runTo(frame);
      assert.equal(crossings(points, faces), 0, `frame ${frame}`);
      assert.ok(points.every(([x, y, z]) => y > 0 && Math.hypot(x, y - 0.25, z) > 0.25), `frame ${frame}`);
    }
    await shoot("drape");
    assert.ok(Math.abs(centreOfMass(points, faces)[1] - 0.152) < 0.015);
  }));

test("without WebGPU the page says so", () =>
  visit(
    "",
    ({ page, shoot }) => page.getByText("This page needs WebGPU").waitFor().then(() => shoot("no-webgpu")),
    () => delete window.Navigator.prototype.gpu,
  ));
