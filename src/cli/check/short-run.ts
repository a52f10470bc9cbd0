type OnProgress = (done: number, total: number) => void;

const FLAGS = [
  // The slowest optimiser's code comes too late to pay for the cores that it takes. From Node 24 on there is a quicker one.
  { during: "--no-turbofan", after: "--turbofan" },
  // The room for new objects would grow by 50 MB, and save no time.
  { during: "--semi-space-growth-factor=1", after: "--semi-space-growth-factor=2" },
];

/**
 * Runs a check under those flags. Once a flag has changed, V8 refuses the bytecode that Node ships and that we
 * keep. So they change only when the first file is done, by when the second thread has started, and change back.
 */
export function asShortRun<Result>(onProgress: OnProgress, check: (onProgress: OnProgress) => Result): Result {
  let setFlag: ((flag: string) => void) | undefined;
  try {
    return check((done, total) => {
      if (done === 1 && total > 100 && Number.parseInt(process.versions.node) >= 24) {
        setFlag = process.getBuiltinModule("node:v8").setFlagsFromString;
        for (const { during } of FLAGS) setFlag(during);
      }
      onProgress(done, total);
    });
  } finally {
    for (const { after } of FLAGS) setFlag?.(after);
  }
}
