/** The text of shaders/skinning.glsl, which the build writes out as a module. */
declare const skinning: string;
export default skinning;
