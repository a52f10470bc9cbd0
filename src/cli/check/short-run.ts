type OnProgress = (done: number, total: number) => void;

/**
 * Runs a check without V8's slowest optimiser, whose code comes too late to pay for the cores that it takes. From Node 24
 * on there is a quicker one, which stays. Once a flag has changed, V8 refuses the bytecode that Node ships and that we
 * keep. So it changes only when the first file is done, by when the second thread has started, and changes back.
 */
export function asShortRun<Result>(onProgress: OnProgress, check: (onProgress: OnProgress) => Result): Result {
  let setFlag: ((flag: string) => void) | undefined;
  try {
    return check((done, total) => {
      if (done === 1 && total > 100 && Number.parseInt(process.versions.node) >= 24) {
        setFlag = process.getBuiltinModule("node:v8").setFlagsFromString;
        setFlag("--no-turbofan");
      }
      onProgress(done, total);
    });
  } finally {
    setFlag?.("--turbofan");
  }
}
