"""Wi-Fi as the driver presents it, with the driver's own sentences."""

from collections.abc import Mapping

from drivers import wifi


class SimulatedWifi:
    """`in_range` holds each network's password by its name. With None, any network is joined."""

    def __init__(self, in_range: Mapping[str, str] | None = None) -> None:
        self.in_range = None if in_range is None else dict(in_range)
        self.blocked = False
        self.reconnects = 0
        self.installers_network = ""  # always in range
        self._worked: tuple[str, str] | None = None
        self._waiting: tuple[str, str] | None = None

    def join(self, ssid: str, password: str) -> None:
        wifi.check_credentials(ssid, password)
        if self.blocked:
            raise OSError(wifi.BLOCKED)
        ssid = wifi.name_meant(ssid, self.scan())
        right = password if self.in_range is None else self.in_range.get(ssid)
        if right is None:
            self._waiting = ssid, password
            raise OSError(wifi.NOT_IN_RANGE)
        if password != right:
            if not right:
                raise OSError(wifi.NEEDS_NO_PASSWORD)
            if not password:
                raise OSError(wifi.NEEDS_PASSWORD)
            self._waiting = ssid, password
            raise OSError(wifi.WRONG_PASSWORD)
        self._worked, self._waiting = (ssid, password), None

    def scan(self) -> list[str]:
        if self.blocked:
            raise OSError(wifi.BLOCKED)
        return ["Simulated hotspot"] if self.in_range is None else list(self.in_range)

    def reconnect(self) -> None:
        self.reconnects += 1

    def forget(self) -> None:
        self._worked = self._waiting = None

    def network(self) -> str:
        if self.blocked:
            return ""
        for ssid, password in filter(None, (self._worked, self._waiting)):
            for name in wifi.spellings(ssid):
                if self.in_range is None or self.in_range.get(name) == password:
                    return name
        return self.installers_network
