export const CHECK_FORMATS = ["text", "json", "sarif", "github"] as const;
