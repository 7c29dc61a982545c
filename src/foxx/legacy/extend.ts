import { EventEmitter } from 'node:events'

type Constructor = new (...args: never[]) => object
type Callable = (this: unknown, ...args: unknown[]) => unknown

/** A base class with the methods of an emitter. It stores nothing on an instance that has no listeners. */
export const Emitter = Object.assign(function Emitter() {}, {
  prototype: EventEmitter.prototype,
}) as unknown as new () => EventEmitter

/** Lets a constructor from before `class` call the class as its parent: `Foxx.Model.call(this, data)`. */
export const callable = <Class extends Constructor>(
  parent: Class,
  initialize: (instance: InstanceType<Class>, ...args: never[]) => void,
): Class =>
  new Proxy(parent, {
    apply: (_parent, instance: InstanceType<Class>, args: never[]) => initialize(instance, ...args),
  })

/** `Parent.extend(instanceProperties, classProperties)` */
export function extend<Parent extends Constructor>(
  parent: Parent,
  members: object = {},
  statics: object = {},
): Parent {
  function Subclass(this: unknown, ...args: unknown[]): unknown {
    return new.target
      ? Reflect.construct(parent, args, new.target as unknown as Constructor)
      : (parent as unknown as Callable).apply(this, args)
  }
  const child = Object.hasOwn(members, 'constructor') ? members.constructor : Subclass
  const prototype: unknown = Object.create(
    parent.prototype as object,
    {
      ...Object.getOwnPropertyDescriptors(members),
      constructor: { value: child, writable: true, configurable: true },
    } as PropertyDescriptorMap,
  )
  Object.setPrototypeOf(child, parent)
  Object.defineProperties(child, Object.getOwnPropertyDescriptors(statics))
  return Object.assign(child, { prototype, __super__: parent.prototype as unknown }) as unknown as Parent
}
