// Writes the samples beside it: one skinned, painted and animated cape, plain and through each format's own encoder.
// `scripts/check-formats samples` installs the encoders and runs it: make.mjs TOOLS FOLDER.
import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";

const [tools, folder] = process.argv.slice(2);
const require = createRequire(`${tools}/`);
const { Document, NodeIO } = require("@gltf-transform/core");
const { KHRDracoMeshCompression } = require("@gltf-transform/extensions");

const SIDE = 7;
const document = new Document();
const buffer = document.createBuffer();
const accessor = (type, rows, Kind = Float32Array) =>
  document.createAccessor().setType(type).setArray(new Kind(rows.flat())).setBuffer(buffer);

// A wavy, uneven sheet. Its red and its weight on the lower bone both grow downwards.
const cells = Array.from({ length: SIDE * SIDE }, (_, k) => [k % SIDE, Math.floor(k / SIDE)]);
const uvs = cells.map(([i, j]) => [(i + 0.2 * Math.sin(3 * j + i)) / SIDE + 0.05, j / (SIDE - 1)]);
const firsts = cells.filter(([i, j]) => i < SIDE - 1 && j < SIDE - 1).map(([i, j]) => j * SIDE + i);
// gltfpack undoes the quantisation of texture coordinates with a transform on the material's texture.
const GREY_PNG = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNoAAAAggCBd81ytgAAAABJRU5ErkJggg==";
const texture = document.createTexture().setMimeType("image/png").setImage(new Uint8Array(Buffer.from(GREY_PNG, "base64")));
const primitive = document
  .createPrimitive()
  .setMaterial(document.createMaterial("Wool").setBaseColorTexture(texture))
  .setAttribute("POSITION", accessor("VEC3", uvs.map(([u, v]) => [u - 0.5, 1.5 - v, 0.2 + 0.05 * Math.sin(9 * u)])))
  .setAttribute("NORMAL", accessor("VEC3", uvs.map(() => [0, 0, 1])))
  .setAttribute("TEXCOORD_0", accessor("VEC2", uvs))
  .setAttribute("COLOR_0", accessor("VEC4", uvs.map(([, v]) => [v, 0.5, 0.25, 1])))
  .setAttribute("JOINTS_0", accessor("VEC4", uvs.map(([, v]) => [v < 1 ? 0 : 1, v > 0 && v < 1 ? 1 : 0, 0, 0]), Uint8Array))
  .setAttribute("WEIGHTS_0", accessor("VEC4", uvs.map(([, v]) => (v < 1 ? [1 - v, v, 0, 0] : [1, 0, 0, 0]))))
  .setIndices(accessor("SCALAR", firsts.map((a) => [a, a + SIDE, a + 1, a + 1, a + SIDE, a + SIDE + 1]), Uint16Array));

const lower = document.createNode("Lower").setTranslation([0, -0.5, 0]);
const upper = document.createNode("Upper").setTranslation([0, 1.5, 0]).addChild(lower);
const unbind = (height) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, -height, 0, 1];
const skin = document.createSkin().addJoint(upper).addJoint(lower).setInverseBindMatrices(accessor("MAT4", [1.5, 1].map(unbind)));
const cape = document.createNode("Cape").setMesh(document.createMesh().addPrimitive(primitive)).setSkin(skin);
document.createScene().addChild(upper).addChild(cape);

const clip = document.createAnimation("Swing");
const turn = (angle) => [Math.sin(angle / 2), 0, 0, Math.cos(angle / 2)];
for (const [node, path, values] of [
  [lower, "rotation", accessor("VEC4", [0, -0.8, 0].map(turn))],
  [upper, "translation", accessor("VEC3", [0, 0.3, 0].map((x) => [x, 1.5, 0]))],
]) {
  const sampler = document.createAnimationSampler().setInput(accessor("SCALAR", [0, 0.5, 1])).setOutput(values);
  clip.addSampler(sampler).addChannel(document.createAnimationChannel().setTargetNode(node).setTargetPath(path).setSampler(sampler));
}

const io = new NodeIO()
  .registerExtensions([KHRDracoMeshCompression])
  .registerDependencies({ "draco3d.encoder": await require("draco3dgltf").createEncoderModule() });
await io.write(`${folder}/plain.glb`, document);

const packings = { quantised: [], "meshopt-ext": ["-cc"], "meshopt-khr": ["-cz", "-vpf"] };
for (const [name, flags] of Object.entries(packings)) {
  const files = ["-i", `${folder}/plain.glb`, "-o", `${folder}/${name}.glb`];
  execFileSync(`${tools}/node_modules/.bin/gltfpack`, [...files, "-kn", "-kv", ...flags]);
}

const draco = document.createExtension(KHRDracoMeshCompression).setRequired(true);
const { EDGEBREAKER, SEQUENTIAL } = KHRDracoMeshCompression.EncoderMethod;
for (const [name, method, speed] of [["edgebreaker", EDGEBREAKER, 0], ["sequential", SEQUENTIAL, 7]]) {
  draco.setEncoderOptions({ method, encodeSpeed: speed, decodeSpeed: speed });
  await io.write(`${folder}/draco-${name}.glb`, document);
}
