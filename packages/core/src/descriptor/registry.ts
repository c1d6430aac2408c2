import { RasterGraphError } from "../errors.js";
import { describeValue, offerNames, suggestName } from "../wording.js";
import type { AnyDescriptor, OperatorDescriptor, PropertyContext } from "./descriptor.js";
import { Parameter } from "./parameter.js";

export type PropertyGenerator = (context: PropertyContext) => unknown;

export interface Registration {
  readonly descriptor: OperatorDescriptor;
  /** Built in, or exported by `module`. Other operators are closures, which only the calling thread has. */
  readonly runsInWorkers: boolean;
  readonly module?: string;
  /** By lower-case name. */
  readonly generators: Map<string, { readonly name: string; readonly generate: PropertyGenerator }>;
}

const registrations = new Map<string, Registration>();

const HOOKS = ["validate", "layout", "prepare", "preparesFromSources", "image", "compose"];

export function checkDescriptor(descriptor: OperatorDescriptor): void {
  const fail = (problem: string): never => {
    throw new RasterGraphError("INVALID_ARGUMENT", `The descriptor ${describeValue(descriptor?.name)} ${problem}`);
  };
  if (typeof descriptor?.name !== "string" || descriptor.name === "") fail("needs a name");
  if (!descriptor.sources || !descriptor.parameters) fail("needs sources and parameters, even if they are empty");
  if (!descriptor.image === !descriptor.compose) fail("needs either image or compose");
  for (const [member, value] of Object.entries(descriptor)) {
    if (typeof value === "function" && !HOOKS.includes(member))
      fail(`has a function "${member}", which nothing would call. ${offerNames(member, HOOKS)}`);
  }
  for (const [name, parameter] of Object.entries(descriptor.parameters)) {
    if (!(parameter instanceof Parameter)) fail(`must declare "${name}" with one of the functions of param`);
  }
  const names = Object.keys(descriptor.sources).concat(Object.keys(descriptor.parameters));
  if (new Set(names.map((name) => name.toLowerCase())).size < names.length) fail("uses one name twice");
}

function register(given: AnyDescriptor, runsInWorkers: boolean, module?: string): void {
  const descriptor = given as OperatorDescriptor;
  checkDescriptor(descriptor);
  const existing = registrations.get(descriptor.name.toLowerCase());
  if (existing?.descriptor === descriptor) return;
  if (existing) throw new RasterGraphError("DUPLICATE_OPERATOR", `"${descriptor.name}" is already an operator`);
  registrations.set(descriptor.name.toLowerCase(), { descriptor, runsInWorkers, module, generators: new Map() });
  for (const [name, generate] of Object.entries((descriptor.properties ?? {}) as Record<string, PropertyGenerator>)) {
    registerPropertyGenerator(descriptor.name, name, generate);
  }
}

/**
 * Makes an operator available to `create`. With `module`, the URL of a module that exports the descriptor, workers
 * load it and run it. Without, graphs that use its `image` are computed on the calling thread.
 */
export function registerOperator(descriptor: AnyDescriptor, options: { readonly module?: string | URL } = {}): void {
  const module = options.module?.toString();
  if (module !== undefined && !/^[a-z][a-z\d+.-]+:/i.test(module)) {
    const message = `"module" must be an absolute URL, such as import.meta.url; found ${describeValue(module)}`;
    throw new RasterGraphError("INVALID_ARGUMENT", message);
  }
  register(descriptor, module !== undefined, module);
}

/** For the operators that every thread registers when it starts. */
export function registerBuiltInOperators(descriptors: readonly AnyDescriptor[]): void {
  for (const descriptor of descriptors) register(descriptor, true);
}

/** Gives every node of an operator one more property, generated on first request. */
export function registerPropertyGenerator(operator: string, name: string, generate: PropertyGenerator): void {
  const { generators, descriptor } = registrationOf(operator);
  if (typeof name !== "string" || typeof generate !== "function") {
    const message = `A property generator takes a name and a function; found ${describeValue([name, generate])}`;
    throw new RasterGraphError("INVALID_ARGUMENT", message);
  }
  if (generators.has(name.toLowerCase())) {
    throw new RasterGraphError("INVALID_ARGUMENT", `${descriptor.name} already generates the property "${name}"`);
  }
  generators.set(name.toLowerCase(), { name, generate });
}

const NO_GENERATORS: Registration["generators"] = new Map();

/** A pipeline that is used without being registered has none, whatever shares its name. */
export function generatorsOf(descriptor: OperatorDescriptor): Registration["generators"] {
  const registration = registrations.get(descriptor.name.toLowerCase());
  return registration?.descriptor === descriptor ? registration.generators : NO_GENERATORS;
}

export function isRegistered(name: string): boolean {
  return registrations.has(name.toLowerCase());
}

/** Finds hidden operators too. */
export function registrationOf(name: string): Registration {
  return registrations.get(String(name).toLowerCase()) ?? refuseUnknown(name);
}

function refuseUnknown(name: string): never {
  const names = listOperators().map((descriptor) => descriptor.name);
  const advice = `${suggestName(name, names)}listOperators() and "rastergraph ops" list them`;
  throw new RasterGraphError("UNKNOWN_OPERATOR", `There is no operator ${describeValue(name)}. ${advice}`);
}

export function getDescriptor(name: string): OperatorDescriptor {
  const { descriptor } = registrationOf(name);
  return descriptor.hidden ? refuseUnknown(name) : descriptor;
}

/** The descriptor that a name or a descriptor stands for, which must be registered unless it only composes others. */
export function findDescriptor(operator: string | AnyDescriptor): OperatorDescriptor {
  if (typeof operator !== "object" || operator === null) return getDescriptor(operator);
  if (registrations.get(String(operator.name).toLowerCase())?.descriptor === operator) {
    return operator as OperatorDescriptor;
  }
  const { compose, properties } = operator as OperatorDescriptor;
  if (compose && !properties) {
    checkDescriptor(operator as OperatorDescriptor);
    return operator as OperatorDescriptor;
  }
  const message = `The descriptor ${describeValue(operator.name)} is not registered. Pass it to registerOperator first`;
  throw new RasterGraphError("UNKNOWN_OPERATOR", message);
}

/** In alphabetical order. */
export function listOperators(): OperatorDescriptor[] {
  const descriptors = [...registrations.values()].map((registration) => registration.descriptor);
  return descriptors.filter(({ hidden }) => !hidden).sort((a, b) => a.name.localeCompare(b.name, "en"));
}
