// Has Dawn, the compiler that browsers use, check each shader in a folder. A shader's first line has its overrides.
import { readFileSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import process from "node:process";

const [tools, folder] = process.argv.slice(2);
const { create } = await import(createRequire(`${tools}/`).resolve("webgpu"));
const gpu = create(["backend=null"]);
const device = await (await gpu.requestAdapter()).requestDevice();
const names = readdirSync(folder);
let failures = 0;
for (const name of names) {
  const code = readFileSync(`${folder}/${name}`, "utf8");
  const constants = JSON.parse(code.slice(2, code.indexOf("\n")));
  device.pushErrorScope("validation");
  const module = device.createShaderModule({ code });
  if (code.includes("@compute")) {
    device.createComputePipeline({ layout: "auto", compute: { module, constants } });
  }
  const error = await device.popErrorScope();
  if (error) {
    failures += 1;
    process.stderr.write(`${name}: ${error.message}\n`);
  }
}
process.stdout.write(`Dawn accepts ${names.length - failures} of ${names.length} shaders\n`);
process.exit(failures === 0 && names.length > 0 ? 0 : 1);
