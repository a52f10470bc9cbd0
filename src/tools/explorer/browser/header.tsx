import type { JSX } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { counted } from "../../../core/diagnostics/index.js";
import { toneOf } from "./catalogue.js";
import type { Catalogue } from "./catalogue.js";
import { Icon } from "./icon.js";

export function Header({ catalogue, onProblems }: { catalogue: Catalogue; onProblems: () => void }): JSX.Element {
  const { title, drawing, problems } = catalogue;
  const openModules = drawing.nodes.filter(({ open }) => open).length;
  const facts = [
    counted(drawing.nodes.filter(({ kind }) => kind === "module").length, "module"),
    ...(openModules > 0 ? [`${openModules} open`] : []),
    counted(drawing.edges.length, "edge"),
    counted(drawing.layers.length, "layer"),
    ...(drawing.focus ? [`around ${drawing.focus.join(", ")}`] : []),
  ];
  const open = problems.filter(({ baselined }) => !baselined);
  const errors = open.filter(({ severity }) => severity === "error").length;
  const verdict = [
    errors > 0 && counted(errors, "error"),
    open.length > errors && counted(open.length - errors, "warning"),
    problems.length > open.length && `${problems.length - open.length} in the baseline`,
  ];
  return (
    <header class="header">
      <Icon name="joint" />
      <h1>{title}</h1>
      <p class="facts">{facts.join(" · ")}</p>
      <button class="verdict" data-tone={toneOf(catalogue)} onClick={onProblems}>
        {verdict.filter(Boolean).join(", ") || "No problems"}
      </button>
      <ThemeSwitch />
    </header>
  );
}

/** The page follows the system until this is used. */
function ThemeSwitch(): JSX.Element {
  const [system] = useState(() => matchMedia("(prefers-color-scheme: dark)"));
  const [systemIsDark, setSystemIsDark] = useState(system.matches);
  const [choseDark, setChoseDark] = useState<boolean>();
  const isDark = choseDark ?? systemIsDark;
  useLayoutEffect(() => system.addEventListener("change", ({ matches }) => setSystemIsDark(matches)), [system]);
  useLayoutEffect(() => {
    document.documentElement.dataset.theme = isDark ? "dark" : "light";
  }, [isDark]);

  const label = `Switch to the ${isDark ? "light" : "dark"} theme`;
  return (
    <button class="plain" title={label} aria-label={label} onClick={() => setChoseDark(!isDark)}>
      <Icon name={isDark ? "sun" : "moon"} />
    </button>
  );
}
