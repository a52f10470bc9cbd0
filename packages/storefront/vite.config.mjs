import mortise from "mortise/vite";

export default {
  plugins: [mortise()],
  server: { host: "127.0.0.1" },
};
