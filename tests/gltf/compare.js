// Converts glTF files with limber, and compares each result with its input, sharing no code with
// limber's reader. A result fails if it differs in anything but where its bytes lie, or if Khronos's
// validator says something of it that it did not say of the input. tests/gltf/round-trip runs this.
//
// Usage: node compare.js LIMBER OUTPUT.glb [--compress] FILE...
// @ts-check
"use strict";
const fs = require("fs");
const path = require("path");
const { spawnSync } = require("child_process");
const validator = require("gltf-validator");
const MeshoptDecoder = require("meshoptimizer/decoder.cjs");

/** @typedef {{json: any, load: (uri: string) => Buffer, chunk: Buffer}} Gltf */

const COMPRESSIONS = ["EXT_meshopt_compression", "KHR_meshopt_compression"];
const WIDTHS = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT2: 4, MAT3: 9, MAT4: 16 };
/** @type {Record<number, [number, string]>} */
const COMPONENTS = {
    5120: [1, "readInt8"], 5121: [1, "readUInt8"], 5122: [2, "readInt16LE"],
    5123: [2, "readUInt16LE"], 5125: [4, "readUInt32LE"], 5126: [4, "readFloatLE"],
};
const ROTATION_REACH = 1e-4; // of 16 bits

/** @param {string} file @returns {Gltf} */
function open(file) {
    const bytes = fs.readFileSync(file);
    const isBinary = bytes.toString("latin1", 0, 4) === "glTF";
    const end = isBinary ? 20 + bytes.readUInt32LE(12) : bytes.length;
    return {
        json: JSON.parse(bytes.toString("utf8", isBinary ? 20 : 0, end).replace(/^\uFEFF|\0+$/g, "")),
        chunk: bytes.subarray(end + 8),
        load: (uri) => uri.startsWith("data:")
            ? Buffer.from(uri.slice(uri.indexOf(",") + 1), "base64")
            : fs.readFileSync(path.join(path.dirname(file), decodeURIComponent(uri))),
    };
}

/** Loads and unpacks each view once. @param {Gltf} gltf @returns {(index: number) => Buffer} */
function viewReader(gltf) {
    /** @type {Buffer[]} */ const buffers = [];
    /** @type {Buffer[]} */ const views = [];
    return (index) => {
        if (!views[index]) {
            const view = gltf.json.bufferViews[index];
            const packed = COMPRESSIONS.map((name) => view.extensions?.[name]).find(Boolean);
            const { buffer, byteOffset = 0, byteLength } = packed ?? view;
            const { uri } = gltf.json.buffers[buffer];
            buffers[buffer] ??= uri ? gltf.load(uri) : gltf.chunk;
            const stored = buffers[buffer].subarray(byteOffset, byteOffset + byteLength);
            views[index] = packed ? Buffer.alloc(packed.count * packed.byteStride) : stored;
            if (packed) {
                MeshoptDecoder.decodeGltfBuffer(
                    views[index], packed.count, packed.byteStride, stored, packed.mode, packed.filter);
            }
        }
        return views[index];
    };
}

/** The JSON with each piece of data in the place of what located it. @param {Gltf} gltf @returns {any} */
function withData(gltf) {
    const json = structuredClone(gltf.json);
    const readView = viewReader(gltf);
    /** @type {(at: any, type: number, count: number, width: number) => number[]} */
    const read = (at, type, count, width) => {
        const [size, method] = COMPONENTS[type];
        const view = at.bufferView === undefined ? null : readView(at.bufferView);
        const stride = json.bufferViews?.[at.bufferView]?.byteStride ?? size * width;
        return Array.from({ length: count * width }, (_, i) =>
            view ? view[method]((at.byteOffset ?? 0) + Math.floor(i / width) * stride + (i % width) * size) : 0);
    };
    json.accessors = json.accessors?.map((/** @type {any} */ accessor) => {
        const { bufferView, byteOffset, sparse, ...rest } = accessor;
        const width = WIDTHS[accessor.type];
        const values = read(accessor, accessor.componentType, accessor.count, width);
        if (sparse) {
            const others = read(sparse.values, accessor.componentType, sparse.count, width);
            read(sparse.indices, sparse.indices.componentType, sparse.count, 1).forEach((element, i) =>
                values.splice(element * width, width, ...others.slice(i * width, (i + 1) * width)));
        }
        return { ...rest, values };
    });
    json.images = json.images?.map((/** @type {any} */ { uri, bufferView, mimeType, ...rest }) => {
        const isMissing = uri && !uri.startsWith("data:") && !canLoad(gltf, uri);
        return { ...rest, bytes: isMissing ? uri : (uri ? gltf.load(uri) : readView(bufferView)).toString("base64") };
    });
    for (const primitive of primitivesOf(json)) {
        const draco = primitive.extensions?.KHR_draco_mesh_compression;
        if (draco) {
            draco.bufferView = readView(draco.bufferView).toString("base64");
        }
    }
    return { ...json, buffers: undefined, bufferViews: undefined };
}

/** @param {Gltf} gltf @param {string} uri @returns {boolean} */
function canLoad(gltf, uri) {
    try {
        return gltf.load(uri).length > 0;
    } catch {
        return false;
    }
}

/** @param {any} json @returns {any[]} */
function primitivesOf(json) {
    return (json.meshes ?? []).flatMap((/** @type {any} */ mesh) => mesh.primitives);
}

/** Undoes what compression may change: a triangle's first corner, and a quaternion's sign, length and last bits.
 * @param {any} before @param {any} after */
function allowForCompression(before, after) {
    for (const json of [before, after]) {
        for (const list of ["extensionsUsed", "extensionsRequired"]) {
            json[list] = (json[list] ?? []).filter((/** @type {string} */ name) => name !== COMPRESSIONS[0]);
        }
        for (const { indices, mode = 4 } of primitivesOf(json)) {
            const values = mode === 4 ? json.accessors[indices]?.values ?? [] : [];
            for (let i = 0; i + 2 < values.length; i += 3) {
                const [a, b, c] = values.slice(i, i + 3);
                const turns = [[a, b, c], [b, c, a], [c, a, b]];
                [values[i], values[i + 1], values[i + 2]] = turns.sort((x, y) => x[0] - y[0] || x[1] - y[1])[0];
            }
        }
    }
    after.accessors?.forEach((/** @type {any} */ { componentType, values }, /** @type {number} */ index) => {
        const old = before.accessors[index];
        const isNear = (/** @type {number} */ key) => {
            /** @type {number[]} */ const saved = old.values.slice(key, key + 4);
            const length = Math.hypot(...saved);
            return [length, -length].some((divisor) =>
                saved.every((part, c) => Math.abs(values[key + c] / 32767 - part / divisor) < ROTATION_REACH));
        };
        if (componentType === 5122 && old?.componentType === 5126 && old.type === "VEC4" &&
            values.length === old.values.length && values.every((_, i) => i % 4 > 0 || isNear(i))) {
            after.accessors[index] = old;
        }
    });
}

/** @param {any} a @param {any} b @param {string} place @returns {string[]} */
function differences(a, b, place) {
    if (typeof a !== "object" || typeof b !== "object" || !a || !b) {
        const isEmpty = (/** @type {any} */ value) => value === undefined || value?.length === 0;
        return Object.is(a, b) || (isEmpty(a) && isEmpty(b)) ? [] : [`${place}: ${a} became ${b}`.slice(0, 200)];
    }
    if (Array.isArray(a) && a.length === b.length && a.every((value, i) => value === b[i])) {
        return [];
    }
    return [...new Set([...Object.keys(a), ...Object.keys(b)])]
        .flatMap((key) => differences(a[key], b[key], `${place}/${key}`));
}

/** Indices of views are left out, since those are free to change. @param {string} file @returns {Promise<string[]>} */
async function messagesOf(file) {
    const { load } = open(file);
    const { issues } = await validator.validateBytes(new Uint8Array(fs.readFileSync(file)), {
        maxIssues: 0,
        externalResourceFunction: async (/** @type {string} */ uri) => new Uint8Array(load(uri)),
    });
    return issues.messages.map((/** @type {any} */ { code, pointer = "" }) =>
        `${code} ${pointer.replace(/^(.bufferViews).\d+/, "$1")}`);
}

/** @param {string} limber @param {string} input @param {string} output @param {boolean} compresses
 * @returns {Promise<string[]>} */
async function faultsOf(limber, input, output, compresses) {
    const run = spawnSync(limber, ["convert", input, ...(compresses ? ["--compress"] : []), "-o", output]);
    if (run.status !== 0) {
        return [String(run.stderr ?? run.error).trim()];
    }
    const [before, after] = [withData(open(input)), withData(open(output))];
    if (compresses) {
        allowForCompression(before, after);
    }
    const known = new Set(await messagesOf(input));
    // The validator does not know the compression, and so cannot see that its buffer is used.
    const isOfCompression = (/** @type {string} */ message) =>
        compresses && /^(UNSUPPORTED_EXTENSION .extensionsUsed|UNUSED_OBJECT .buffers)/.test(message);
    const news = (await messagesOf(output)).filter((message) => !known.has(message) && !isOfCompression(message));
    return [...differences(before, after, ""), ...news.map((message) => `the validator now says ${message}`)];
}

/** @param {string[]} args */
async function main([limber, output, ...rest]) {
    await MeshoptDecoder.ready;
    const files = rest.filter((arg) => arg !== "--compress");
    let failed = 0;
    for (const file of files) {
        const faults = await faultsOf(limber, file, output, files.length < rest.length);
        faults.slice(0, 5).forEach((fault) => console.error(`${file}: ${fault}`));
        failed += Number(faults.length > 0);
    }
    console.log(`round trips: ${files.length - failed} passed, ${failed} failed`);
    process.exitCode = failed > 0 || files.length === 0 ? 1 : 0;
}

main(process.argv.slice(2));
