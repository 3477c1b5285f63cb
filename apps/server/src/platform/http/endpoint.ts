import {
  RequestMapping,
  RequestMethod,
  Res,
  createParamDecorator,
  type ExecutionContext,
} from '@nestjs/common';
import type { Request, Response } from 'express';
import type { z } from 'zod';
import { fullPath, routes, type PartOf, type Route, type RouteName } from '../../contract/index.js';
import type { Scoped } from '../scope.js';
import type { Caller } from './caller.js';
import type { Download } from './download.js';

type Declared<N extends RouteName> = (typeof routes)[N];

/** What a handler gets: the validated parts that its route declares, and who is asking. */
export type Call<N extends RouteName> = {
  readonly [P in PartOf<Declared<N>>]: Declared<N>[P] extends z.ZodType
    ? z.output<Declared<N>[P]> & (P extends 'query' ? Scoped : unknown)
    : AsyncIterable<Buffer>;
} & {
  readonly caller: Declared<N>['roles'] extends 'public' ? undefined : Caller;
  readonly request: Request;
  readonly response: Response;
};

/** The query of a limited caller has their `scope` as one more filter. */
export type Query<N extends RouteName> =
  Declared<N> extends { query: infer Schema } ? z.output<Schema> & Scoped : never;

type Result<Kind> = Kind extends z.ZodType
  ? z.input<Kind>
  : Kind extends 'file'
    ? Download
    : Kind extends 'redirect'
      ? string
      : void;

export type Reply<N extends RouteName> = Result<Declared<N>['response']>;

type Handler<N extends RouteName> = (call: Call<N>) => Reply<N> | Promise<Reply<N>>;

const ROUTE = Symbol('route');

const CurrentCall = createParamDecorator(
  (_: unknown, context: ExecutionContext): unknown =>
    context.switchToHttp().getResponse<Response>().locals.call,
);

/**
 * Makes a controller's method the handler of a route of the contract. Express takes the first match,
 * so `/things/export` must stand above `/things/:id`.
 */
export function Endpoint<N extends RouteName>(name: N) {
  return <H extends Handler<N>>(
    target: object,
    key: string,
    descriptor: TypedPropertyDescriptor<H>,
  ): void => {
    const route: Route = routes[name];
    RequestMapping({ path: fullPath(route), method: RequestMethod[route.method] })(target, key, descriptor);
    Reflect.defineMetadata(ROUTE, route, descriptor.value as H);
    CurrentCall()(target, key, 0);
    // With this, Nest leaves the sending to ContractInterceptor.
    Res()(target, key, 1);
  };
}

/** The route of the handler about to run; undefined for a handler outside the contract. */
export function routeOf(context: ExecutionContext): Route | undefined {
  return Reflect.getMetadata(ROUTE, context.getHandler()) as Route | undefined;
}
