# Makes a whole file of a block of JSON from the docs. The block's shape says what it is a part of.

def graph(state): {layers: {body: {states: {only: state}}}};

# Declares the parameters that those values name.
def with_parameters($values):
    .parameters = ([$values | .. | strings | {(.): {}}] | add // {});

# One node, and a clip of two keys that leave it where it is.
def gltf(extras): {
    asset: {version: "2.0"},
    nodes: [{}],
    buffers: [{byteLength: 32,
               uri: "data:application/octet-stream;base64,AAAAAAAAgD8AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA="}],
    bufferViews: [{buffer: 0, byteLength: 32}],
    accessors: [{bufferView: 0, componentType: 5126, count: 2, type: "SCALAR", min: [0], max: [1]},
                {bufferView: 0, byteOffset: 8, componentType: 5126, count: 2, type: "VEC3"}],
    animations: [{samplers: [{input: 0, output: 1}],
                  channels: [{sampler: 0, target: {node: 0, path: "translation"}}],
                  extras: extras}]
};

. as $block
| if type == "array" then graph({clip: "walk", events: $block})
  elif .layers then .
  elif .by then graph({blend: $block}) | with_parameters($block.by)
  elif .aim or .reach or .springs then
      graph("idle") + {modifiers: [$block]} | with_parameters([$block.target, $block.weight])
  elif has("loop") then gltf($block)
  else error("tests/docs/as-file.jq does not know what this JSON is a part of")
  end
