"""BlueZ over D-Bus: calls to it, a live copy of its objects, and the objects that it calls."""

import asyncio
from collections import Counter
from collections.abc import AsyncIterator, Callable, Coroutine, Mapping
from contextlib import asynccontextmanager, suppress
from typing import Any

from dbus_fast import BusType, Message, MessageFlag, MessageType, Variant
from dbus_fast.aio import MessageBus

SERVICE = "org.bluez"
ADAPTER, DEVICE = "org.bluez.Adapter1", "org.bluez.Device1"
REJECTED = "org.bluez.Error.Rejected"
_BUS = "org.freedesktop.DBus"
_PROPERTIES, _OBJECTS, _PEER = f"{_BUS}.Properties", f"{_BUS}.ObjectManager", f"{_BUS}.Peer"
CALL_TIMEOUT_S = 20.0

Method = Callable[..., Coroutine[Any, Any, bytes | None]]


class BluezError(OSError):
    """A call failed. Raised in an exported method, it refuses that call."""


class Bluez:
    def __init__(self, bus: MessageBus) -> None:
        self._bus = bus
        self._owner = ""
        self._objects: dict[str, dict[str, dict[str, Any]]] = {}
        self._properties: dict[str, dict[str, Mapping[str, Variant]]] = {}
        self._methods: dict[tuple[str, str], Mapping[str, Method]] = {}
        self._answering: set[asyncio.Task[None]] = set()
        self.changed = asyncio.Event()
        # By adapter. They are counted, since a phone can leave and return between two looks.
        self.connects: Counter[str] = Counter()
        self.lost = ""  # why bluetoothd is out of reach, and all registrations gone with it

    def objects(self, interface: str, under: str = "") -> dict[str, dict[str, Any]]:
        """Each one's properties, by path."""
        found = sorted(self._objects.items())
        return {p: has[interface] for p, has in found if interface in has and p.startswith(under)}

    async def call(
        self, path: str, interface: str, member: str, types: str = "", *body: Any
    ) -> Any:
        service = _BUS if interface == _BUS else SERVICE
        # Starting bluetoothd is systemd's business.
        message = Message(service, path, interface, member, signature=types, body=list(body))
        message.flags = MessageFlag.NO_AUTOSTART
        reply = await asyncio.wait_for(self._bus.call(message), CALL_TIMEOUT_S)
        if reply is None or reply.error_name:
            raise BluezError(": ".join([reply.error_name or "", *reply.body[:1]]) if reply else "")
        return reply.body[0] if reply.body else None

    async def set(self, path: str, interface: str, name: str, value: bool | str) -> None:
        known = self._objects.get(path, {}).get(interface, {})
        if known.get(name) != value:
            variant = Variant("b" if isinstance(value, bool) else "s", value)
            await self.call(path, _PROPERTIES, "Set", "ssv", interface, name, variant)
            known[name] = value

    async def disconnect(self, device: str) -> None:
        with suppress(OSError, EOFError):  # it has just left, or the bus has
            await self.call(device, DEVICE, "Disconnect")

    async def refresh(self, path: str, interface: str) -> dict[str, Any]:
        """For the few changes that BlueZ signals late, or not at all."""
        self._update(
            path, {interface: await self.call(path, _PROPERTIES, "GetAll", "s", interface)}
        )
        self.changed.set()
        return self._objects[path][interface]

    def export(
        self, path: str, interface: str, properties: Mapping[str, Variant], **methods: Method
    ) -> None:
        self._properties[path] = {interface: properties}
        self._methods[path, interface] = methods

    async def announce(self, path: str, interface: str, name: str, *values: Variant) -> None:
        """Waits until BlueZ has read them, since dbus-fast hangs up if its socket fills."""
        for value in values:
            body = [interface, {name: value}, []]
            await self._bus.send(
                Message.new_signal(path, _PROPERTIES, "PropertiesChanged", "sa{sv}as", body)
            )
        try:
            await self.call("/", _PEER, "Ping")
        except OSError:
            self._lose("bluetoothd does not answer")
            raise

    async def _find(self) -> None:
        self._bus.add_message_handler(self._hear)
        for rule in (f"sender='{SERVICE}'", f"member='NameOwnerChanged',arg0='{SERVICE}'"):
            await self.call("/org/freedesktop/DBus", _BUS, "AddMatch", "s", f"type='signal',{rule}")
        try:
            self._owner = await self.call(
                "/org/freedesktop/DBus", _BUS, "GetNameOwner", "s", SERVICE
            )
        except BluezError:
            raise BluezError("bluetoothd is not running") from None
        for path, interfaces in (await self.call("/", _OBJECTS, "GetManagedObjects")).items():
            self._update(path, interfaces)

    async def _watch_bus(self) -> None:
        try:
            await self._bus.wait_for_disconnect()  # type: ignore[no-untyped-call]
        except Exception as error:  # dbus-fast hangs up on any error in reading or writing
            self._lose(f"the D-Bus connection broke: {error!r}")

    def _lose(self, cause: str) -> None:
        self._owner, self.lost = "", self.lost or cause
        self.changed.set()

    def _update(self, path: str, interfaces: Mapping[str, Mapping[str, Variant]]) -> None:
        for interface, properties in interfaces.items():
            known = self._objects.setdefault(path, {}).setdefault(interface, {})
            was_connected = known.get("Connected")
            known.update({name: variant.value for name, variant in properties.items()})
            if interface == DEVICE and known.get("Connected") and not was_connected:
                self.connects[path.rpartition("/")[0]] += 1

    def _hear(self, message: Message) -> Message | bool | None:
        if message.sender == _BUS and message.member == "NameOwnerChanged":
            self._lose("bluetoothd has gone")
        elif message.message_type == MessageType.METHOD_CALL:
            if message.sender != self._owner:
                return Message.new_error(message, REJECTED, "only BlueZ may call")
            return self._answer(message)
        elif message.message_type == MessageType.SIGNAL and message.sender == self._owner:
            if message.member == "PropertiesChanged":
                self._update(message.path or "", {message.body[0]: message.body[1]})
            elif message.member == "InterfacesAdded":
                self._update(*message.body)
            elif message.member == "InterfacesRemoved":
                path, gone = message.body
                left = {i: p for i, p in self._objects.pop(path, {}).items() if i not in gone}
                self._objects |= {path: left} if left else {}
            self.changed.set()
        return None

    def _answer(self, call: Message) -> Message | bool | None:
        path, member = call.path or "", call.member or ""
        if member == "GetManagedObjects":
            below = {p: has for p, has in self._properties.items() if p.startswith(f"{path}/")}
            return Message.new_method_return(
                call, "a{oa{sa{sv}}}", [below or {path: self._properties.get(path, {})}]
            )
        if member == "GetAll":
            properties = self._properties.get(path, {}).get(call.body[0], {})
            return Message.new_method_return(call, "a{sv}", [properties])
        if method := self._methods.get((path, call.interface or ""), {}).get(member):
            task = asyncio.create_task(self._run(method, call))
            self._answering.add(task)
            task.add_done_callback(self._answering.discard)
            return True
        return Message.new_error(call, REJECTED, "not offered")

    async def _run(self, method: Method, call: Message) -> None:
        try:
            if (value := await method(*call.body)) is None:
                reply = Message.new_method_return(call)
            else:
                reply = Message.new_method_return(call, "ay", [value])
        except OSError as error:
            reply = Message.new_error(call, REJECTED, str(error))
        if not self.lost and not call.flags & MessageFlag.NO_REPLY_EXPECTED:
            await self._bus.send(reply)


@asynccontextmanager
async def connected() -> AsyncIterator[Bluez]:
    """When it ends, BlueZ drops whatever was registered through it."""
    try:
        bus = await MessageBus(bus_type=BusType.SYSTEM).connect()
    except OSError as error:
        raise BluezError(f"the system D-Bus cannot be reached: {error.strerror}") from None
    bluez = Bluez(bus)
    watching = asyncio.create_task(bluez._watch_bus())
    try:
        await bluez._find()
        yield bluez
    finally:
        watching.cancel()
        bus.disconnect()
