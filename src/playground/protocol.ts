// What the page and its workers tell each other.
import type { Position, Source } from "../../automata/model/span.ts";
import type { Language } from "../generate.ts";
import type { Advice } from "../report/report.ts";

/** The files of a model. Links and saved edits hold this, so it may only gain fields. */
export interface Design {
  readonly files: readonly Pick<Source, "file" | "text">[];
  /** How many of the first files are the model. The others count only where they are imported. */
  readonly roots: number;
}

export type Edits = readonly Pick<Advice, "lines" | "merged">[];

export type Request = { readonly design: Design } & (
  | { readonly kind: "check" }
  | { readonly kind: "apply"; readonly edits: Edits }
  | { readonly kind: "play"; readonly keys: readonly string[] }
  | { readonly kind: "generate"; readonly language: Language; readonly allowUndiagnosable: boolean }
);

export interface Remark extends Partial<Position> {
  readonly severity: "error" | "warning";
  readonly message: string;
}

export interface Completion {
  readonly label: string;
  readonly detail: string;
}

export type Reply =
  | { readonly kind: "progress"; readonly text: string }
  | { readonly kind: "names"; readonly names: readonly Completion[] }
  | {
      readonly kind: "report";
      readonly html: string;
      readonly summary: string;
      readonly remarks: readonly Remark[];
      /** The files, as the links to lines number them. */
      readonly sources: readonly string[];
      /** What each button with `data-offer` applies. */
      readonly offers: readonly Edits[];
    }
  | { readonly kind: "design"; readonly design: Design }
  | { readonly kind: "situation"; readonly html: string; readonly keys: readonly string[] }
  | { readonly kind: "files"; readonly files: Design["files"] }
  | {
      readonly kind: "failure";
      readonly text: string;
      readonly remarks: readonly Remark[];
      readonly isUndiagnosable?: boolean;
    }
  | { readonly kind: "done" };
