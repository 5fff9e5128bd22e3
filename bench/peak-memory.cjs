// Preloaded into a measured process, which then writes its peak memory in kB to descriptor 3.
process.on("exit", () => process.getBuiltinModule("fs").writeSync(3, String(process.resourceUsage().maxRSS)));
