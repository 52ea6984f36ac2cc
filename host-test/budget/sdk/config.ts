export { config as default } from "../../../boards/esp32-c3-devkitm-1/manifest.json";
