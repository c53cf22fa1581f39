// Calls the public API, by URLs relative to the page, and asks for a key when the server wants one.

import { ask, byId, find } from "./dom.js";

/** @import {Problem} from "./types.js" */

// The key is kept in memory alone: behind a gateway, other applications share the origin's storage.
let key = "";

export const usesKey = () => key !== "";

export class Refusal extends Error {
  /** @param {Problem} problem */
  constructor(problem) {
    super(problem.detail);
    this.problem = problem;
  }
}

/**
 * Returns the plan as the server wrote it.
 * @param {Blob | FormData} body @param {URLSearchParams} query @param {AbortSignal} signal
 */
export async function solve(body, query, signal) {
  return (await call(`v1/solve?${query}`, { method: "POST", body, signal })).blob();
}

/** @param {Blob} answer What solve returned. @param {string} format */
export async function render(answer, format) {
  if (format === "json") return answer;
  return (await call(`v1/render?format=${format}`, { method: "POST", body: answer })).blob();
}

/** @param {string} name One of the page's own files. */
export async function asset(name) {
  return (await call(`assets/${name}`, {})).blob();
}

/** @param {string} path @param {RequestInit} request */
export async function call(path, request) {
  for (;;) {
    const response = await send(path, request);
    if (response.ok) return response;
    const problem = await problemOf(response);
    if (response.status !== 401 || !(await askForKey())) throw new Refusal(problem);
  }
}

/** @param {string} path @param {RequestInit} request */
async function send(path, request) {
  try {
    return await fetch(path, { ...request, headers: key ? { Authorization: `Bearer ${key}` } : {} });
  } catch (error) {
    if (request.signal?.aborted) throw error;
    throw new Error("The server cannot be reached. Check the connection and try again.");
  }
}

/** @param {Response} response @returns {Promise<Problem>} */
async function problemOf(response) {
  const body = await response.json().catch(() => null);
  if (typeof body?.detail === "string") return body;
  return { detail: `The server or its gateway answered with status ${response.status}. Try again, or tell its operator.` };
}

async function askForKey() {
  const input = find("key", HTMLInputElement);
  input.value = "";
  byId("key-reason").textContent = key
    ? "The server refused that key. Check it and try again."
    : "This server needs a key. It is kept until you leave the page.";
  const accepted = await ask("key-dialog");
  key = accepted ? input.value.trim() : "";
  input.value = "";
  return accepted;
}
