export { NativeDigital as default } from "./native.js";
