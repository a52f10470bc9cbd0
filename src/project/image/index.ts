export { formatImageFile, readImageFile } from "./image-file.js";
