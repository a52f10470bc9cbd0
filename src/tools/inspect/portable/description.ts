/** A diagnostic of `check`. */
export interface Problem {
  readonly code: string;
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly hint?: string;
  readonly details?: readonly string[];
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  /** The baseline accepts it. */
  readonly baselined: boolean;
}

export interface ModuleSummary {
  /** The name or, where several layers have that name, "<layer>:<name>". Modules refer to each other by it. */
  readonly id: string;
  readonly name: string;
  readonly version?: string;
  readonly layer: string;
  /** From the project's root. */
  readonly folder: string;
  readonly description?: string;
  /** Its own and those from the project file. Absent if it has none. */
  readonly tags?: readonly string[];
  /** It exports by a catch-all. Absent if it is closed. */
  readonly open?: true;
}

/** A constraint of the project file, as it is written. */
export interface DescribedConstraint {
  /** Its place in the list. */
  readonly index: number;
  readonly from: readonly string[];
  readonly allow?: readonly string[];
  readonly deny?: readonly string[];
  readonly except?: readonly string[];
  readonly reason?: string;
}

/** "patch" is the project file's; "none" means that nothing gave a value. */
export type Source = "descriptor" | "package.json" | "index file" | "patch" | "default" | "none";

export interface DescribedRequirement {
  readonly module: string;
  readonly version?: string;
  readonly transitive: boolean;
  readonly static: boolean;
  readonly test: boolean;
  /** "absent" is a static requirement that isn't there, which is no fault. */
  readonly resolution: "module" | "package" | "absent" | "unresolved";
  /** The id of the module that it points at. */
  readonly target?: string;
  readonly origin: Source;
}

export interface DescribedExport {
  readonly subpath: string;
  readonly targets: readonly { readonly path: string; readonly conditions: readonly string[] }[];
  readonly to?: readonly string[];
  readonly deprecated?: string;
  readonly origin: Source;
}

/** A module that is read, or that reads. */
export interface Reading {
  readonly module: string;
  /** The modules that pass it on with `transitive`, from the reader's side. Empty if it is required directly. */
  readonly through: readonly string[];
  readonly testsOnly: boolean;
}

export interface ProviderStanding {
  readonly id: string;
  readonly module: string;
  readonly with: string;
  readonly priority: number;
  readonly status: "bound" | "passed-over" | "disabled";
  /** Why it has its place in the order, or none. */
  readonly reason: string;
}

/** The providers of a service as one consumer sees them: the bound ones first, in binding order. */
export interface Binding {
  readonly service: string;
  readonly consumer: string;
  /** Whether the consumer lists the service in `uses`. */
  readonly declared: boolean;
  readonly min?: number;
  readonly max?: number;
  /** The service belongs to a static requirement that is absent. */
  readonly dormant: boolean;
  readonly providers: readonly ProviderStanding[];
}

export interface DescribedProvision {
  readonly service: string;
  readonly with: string;
  readonly id: string;
  readonly priority: number;
  readonly when?: readonly string[];
  readonly properties: Readonly<Record<string, unknown>>;
  readonly origins: Readonly<Record<"entry" | "id" | "priority", Source>>;
  readonly disabled: boolean;
  /** The consumers that it is bound for. */
  readonly boundFor: readonly string[];
}

export interface ModuleDescription extends ModuleSummary {
  readonly file?: string;
  /** False if the descriptor is invalid, and only what could be made of it is shown. */
  readonly valid: boolean;
  readonly origins: Readonly<Record<"name" | "version" | "description" | "exports" | "builtins", Source>>;
  /** The keys of its descriptor that mean just what is written, such as `deprecated` and its own `tags`. */
  readonly declared: Readonly<Record<string, unknown>>;
  /** Those that limit what it imports. */
  readonly constraints: readonly DescribedConstraint[];
  readonly requires: readonly DescribedRequirement[];
  /** The plain packages that it reads because its package.json lists them. */
  readonly packages: readonly { readonly name: string; readonly testsOnly: boolean }[];
  readonly exports: readonly DescribedExport[];
  /** Absent: all of them. */
  readonly builtins?: readonly string[];
  readonly main?: string;
  readonly activator?: string;
  readonly resources?: string;
  readonly properties: Readonly<Record<string, unknown>>;
  /** What the project file's `patch` lays over the descriptor, as written. */
  readonly patch?: {
    readonly builtins?: readonly string[];
    readonly resources?: string;
    readonly properties?: Readonly<Record<string, unknown>>;
  };
  readonly reads: readonly Reading[];
  readonly readBy: readonly Reading[];
  readonly uses: readonly (Binding & { readonly origin: Source })[];
  readonly provides: readonly DescribedProvision[];
  readonly problems: readonly Problem[];
}
