import type { JSX } from "preact";
import {
  clausesOf,
  declaredFacts,
  modifiersOf,
  ORIGIN_NOTES,
  RESOLUTION_NOTES,
  termsOf,
} from "../../../inspect/portable/index.js";
import type { Binding, ModuleDescription, Reading, Source } from "../../../inspect/portable/index.js";
import { ModuleLink, ModuleLinks, Section, Tag } from "./parts.js";

export function Facts({ module }: { module: ModuleDescription }): JSX.Element {
  const facts: [term: string, value: string | undefined, origin?: Source][] = [
    ["Version", module.version, module.origins.version],
    ["Layer", module.layer],
    ["Folder", module.folder],
    ["Exports", module.open ? "open: by a catch-all" : "closed"],
    ...declaredFacts(module).map(([key, value]): [string, string] => [key[0]!.toUpperCase() + key.slice(1), value]),
    ["Main", module.main],
    ["Activator", module.activator],
    ["Resources", module.patch?.resources, "patch"],
    ["Resources", module.resources],
    ["Builtins", module.builtins && (module.builtins.join(", ") || "none")],
  ];
  return (
    <dl>
      {facts.map(
        ([term, value, origin = "descriptor"]) =>
          value !== undefined && [
            <dt>{term}</dt>,
            <dd>
              {value} <Origin source={origin} />
            </dd>,
          ],
      )}
    </dl>
  );
}

export function Declarations({ module }: { module: ModuleDescription }): JSX.Element {
  return (
    <>
      <Section title="Constraints" items={module.constraints}>
        {(constraint) => (
          <div class="card">
            <p class="note">on {constraint.from.join(", ")}</p>
            {clausesOf(constraint).map((clause) => (
              <p>{clause}</p>
            ))}
            {constraint.reason && <p class="note">{constraint.reason}</p>}
          </div>
        )}
      </Section>
      <Section title="Requires" items={module.requires}>
        {(requirement) => (
          <p class="tags">
            <ModuleLink id={requirement.target ?? requirement.module} />
            {[...modifiersOf(requirement), RESOLUTION_NOTES[requirement.resolution]].map(
              (text) => text && <Tag>{text}</Tag>,
            )}
            <Origin source={requirement.origin} />
          </p>
        )}
      </Section>
      <Section title="Also reads" items={module.reads.filter(({ through }) => through.length > 0)}>
        {(reading) => <ReadingRow reading={reading} />}
      </Section>
      <Section title="Read by" items={module.readBy}>
        {(reading) => <ReadingRow reading={reading} />}
      </Section>
      <Section title="Uses" items={module.uses}>
        {(binding) => <Use binding={binding} />}
      </Section>
      <Section title="Provides" items={module.provides}>
        {({ service, id, priority, when, disabled, boundFor, with: implementation }) => (
          <div class="card">
            <code>{service}</code>
            <p class="tags">
              {id}
              <Tag>priority {priority}</Tag>
              {when && <Tag>when {when.join(" or ")}</Tag>}
              {disabled && <Tag>disabled</Tag>}
            </p>
            <p class="note">with {implementation}</p>
            <p class="note">bound for {boundFor.length > 0 ? <ModuleLinks ids={boundFor} /> : "no module"}</p>
          </div>
        )}
      </Section>
      <Section title="Exports" items={module.exports}>
        {({ subpath, targets, to, deprecated, origin }) => (
          <>
            <p class="tags">
              <code>{module.name + subpath.slice(1)}</code>
              <Origin source={origin} />
            </p>
            <p class="note">
              {[...new Set(targets.map(({ path }) => path))].join(", ") || "nothing"}
              {to && <>, only to {to.length > 0 ? <ModuleLinks ids={to} /> : "no one"}</>}
            </p>
            {deprecated && <p class="note">deprecated: {deprecated}</p>}
          </>
        )}
      </Section>
      <Section title="Packages from package.json" items={module.packages}>
        {({ name, testsOnly }) => (
          <p class="tags">
            {name}
            {testsOnly && <Tag>test</Tag>}
          </p>
        )}
      </Section>
      <Section title="Properties" items={Object.entries(module.properties)}>
        {([key, value]) => (
          <code>
            {key}: {JSON.stringify(value)}
          </code>
        )}
      </Section>
    </>
  );
}

function Origin({ source }: { source: Source }): JSX.Element | null {
  return ORIGIN_NOTES[source] ? <span class="note">{ORIGIN_NOTES[source]}</span> : null;
}

function ReadingRow({ reading: { module, through, testsOnly } }: { reading: Reading }): JSX.Element {
  return (
    <p class="tags">
      <ModuleLink id={module} />
      {testsOnly && <Tag>test</Tag>}
      {through.length > 0 && (
        <span class="note">
          through <ModuleLinks ids={through} separator=" → " />
        </span>
      )}
    </p>
  );
}

function Use({ binding }: { binding: Binding }): JSX.Element {
  return (
    <div class="card">
      <p class="tags">
        <code>{binding.service}</code>
        {termsOf(binding).map((term) => (
          <Tag>{term}</Tag>
        ))}
      </p>
      {binding.providers.length === 0 && <p class="note">No providers.</p>}
      <ol>
        {binding.providers.map(({ id, module, status, reason }) => (
          <li data-status={status}>
            <p class="tags">
              <ModuleLink id={module} />
              {id !== module && <Tag>{id}</Tag>}
            </p>
            <p class="note">{status === "bound" ? reason : `${status.replace("-", " ")}: ${reason}`}</p>
          </li>
        ))}
      </ol>
    </div>
  );
}
