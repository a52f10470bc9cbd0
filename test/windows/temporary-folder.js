// Wine sets TEMP itself, whatever it is started with.
process.env.TEMP = "C:\\installed\\Projects é";
