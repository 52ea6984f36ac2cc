import { buildKernels } from "./build-kernels.js";

await buildKernels();
