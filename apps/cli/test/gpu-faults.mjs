// Loaded with --import before the command, to break its GPU in the way that GPU_FAULT names.
import { register } from 'node:module';

const fault = process.env.GPU_FAULT;

if (fault === 'no Dawn') {
  const hook = `export const resolve = (name, context, next) =>
    name === 'webgpu' ? Promise.reject(new Error('Cannot find package')) : next(name, context);`;
  register(`data:text/javascript,${encodeURIComponent(hook)}`);
} else {
  const { globals } = await import('webgpu');
  const device = globals.GPUDevice.prototype;
  const { createShaderModule, createCommandEncoder } = device;
  // The replays compare one chain's own sums, so a fault in the sums of the groups is left for crosscheck to find.
  const edits = {
    'wrong chain': ['rotateLeft(s3, 11u)', 'rotateLeft(s3, 12u)'],
    'wrong group': ['(block.placeInGroup + seat) / block.groupSize', '(seat + 1u) % block.width'],
    // It is the last bit of one sum of one chain.
    'one bit in teams of 4': [
      'addToRow(1u + column, value);',
      'addToRow(1u + column, value ^ Wide(u32(TEAM == 4u && column == 0u && block.firstChain == 3u && chain.reversed == 1u), 0u));',
    ],
  };
  if (fault in edits) {
    device.createShaderModule = function ({ code }) {
      return createShaderModule.call(this, { code: code.replace(...edits[fault]) });
    };
  }
  let encoders = 0;
  if (fault === 'lost') {
    device.createCommandEncoder = function () {
      if (++encoders === 60) this.destroy();
      return createCommandEncoder.call(this);
    };
  }
}
