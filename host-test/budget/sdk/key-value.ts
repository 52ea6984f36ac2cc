import { NativeStorage } from "./native.js";

export default { open: (): NativeStorage => new NativeStorage() };
