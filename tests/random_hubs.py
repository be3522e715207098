"""Seeded hubs that mix every feature of dispatch. Some have no plan."""

import random

from tests.hubs import connection, converter, day, hub, line, load, source, storage


def random_hub(seed, steps=None, scale=1):
    """`scale` multiplies every power and energy."""
    return _Dice(seed, steps, scale).hub()


class _Dice(random.Random):
    def __new__(cls, *_):
        return super().__new__(cls)

    def __init__(self, seed, steps, scale):
        super().__init__(seed)
        self.scale = scale
        if steps is None and self.random() < 0.04:
            self.steps = 48
            self.time = {"days": [day("2026-01-15", 200, [1, 2, 3]), day("2026-02-15", 165, [3, 7])]}
        else:
            self.steps = steps or self.choice([1, 2, 4, 6, 8, 12])
            start = self.choice(["2026-01-15T06:00", "2026-01-31T22:00", "2026-10-25T00:00"])
            self.time = {"minutes": self.choice([15, 20, 30, 60, 60]), "start": start, "timezone": "Europe/Berlin"}

    def kw(self, low, high):
        return round(self.uniform(low, high), 1) * self.scale

    def share(self, low, high):
        return round(self.uniform(low, high), 3)

    def each(self, draw, low, high):
        return [draw(low, high) for _ in range(self.steps)]

    def some(self, chance, **keys):
        return {key: value for key, value in keys.items() if self.random() < chance}

    def service(self):
        available = [self.choice([1, 1, 1, 1, 0.5, 0]) for _ in range(self.steps)]
        return self.some(0.15, available=available) | self.some(0.05, months=self.choice([[1], [2, 10]]))

    def running(self):
        initial = {"output": self.choice([0, self.kw(20, 60)])} | self.some(0.6, hours=self.share(0, 3))
        hours = {"min_up_hours": self.share(0, 4), "min_down_hours": self.share(0, 3)}
        ramps = {"ramp_up": self.kw(10, 150), "ramp_down": self.kw(20, 150)}
        keys = self.some(0.3, min_load=self.share(0.1, 0.6), start_cost=self.kw(0, 10), **hours, **ramps)
        keys |= self.some(0.4, initial=initial, cost=self.share(0, 0.05)) | self.some(0.04, min_output=self.kw(0, 30))
        return keys | self.some(0.2, aux={"power": 0.02}) | self.service()

    def store(self, bus):
        keys = self.some(0.7, charge_efficiency=self.share(0.7, 1), discharge_efficiency=self.share(0.7, 1))
        keys |= self.some(0.3, soc_min=0.1, soc_max=0.9, loss_per_hour=0.01, cost=0.02, charge_rate=0.5)
        keys |= self.some(0.2, cycles_per_day=self.share(0.2, 2), aux={"power": 0.01}, discharge_rate=0.4)
        if self.random() < 0.5:
            keys |= {"soc_start": self.share(0.1, 0.9)} | self.some(0.4, soc_end=self.share(0, 0.8))
        return storage(self.kw(20, 300), self.kw(20, 100), bus, **keys, **self.service())

    def grid(self):
        quota = {"hours": ["23:00-08:00"], "import_kwh": self.kw(100, 900), "export_kwh": self.kw(0, 100)}
        keys = self.some(0.3, demand_charge=self.share(0, 3), peak_so_far=self.kw(0, 90), ratchet=0.8, co2=0.5)
        keys |= self.some(0.15, quotas=[quota], capacity=self.kw(150, 400), power_factor=0.9, demand_margin=1.1)
        if self.random() < 0.6:
            keys |= {"sell": self.each(self.share, -0.1, 0.6), "export_limit": self.kw(10, 200)}
        return connection(self.each(self.share, -0.15, 1), import_limit=self.kw(120, 500), **keys, **self.service())

    def engine(self):
        if self.random() < 0.5:
            capacity = self.kw(60, 150) if self.random() < 0.9 else 1e9
            rated = self.some(0.2, rated=self.choice(["gas", "heat"]))
            return converter("gas", {"power": self.share(0.25, 0.4), "heat": 0.45}, capacity, **rated, **self.running())
        curve = {
            "power": [self.kw(10, 30), self.kw(40, 60), self.kw(70, 120)],
            "heat": [self.kw(20, 40), self.kw(45, 70), self.kw(75, 130)],
            "gas": [self.kw(70, 110), self.kw(130, 220), self.kw(260, 330)],
        }
        return converter("gas", curve=curve, **self.running())

    def hub(self):
        devices = {
            "grid": self.grid(),
            "gas_main": connection(self.share(0.05, 0.3), "gas", co2=0.2, **self.some(0.3, carbon_exempt=True)),
            "site": load(self.each(self.kw, 10, 120), **self.some(0.4, shed_cost=5, price=0.7)),
            "rooms": load(self.each(self.kw, 10, 120), "heat", **self.some(0.3, shed_cost=3)),
            "boiler": converter("gas", {"heat": 0.9}, self.kw(90, 200), **self.running()),
        }
        devices |= self.some(0.7, chp=self.engine(), battery=self.store("power"), tank=self.store("heat"))
        if self.random() < 0.5:
            devices["pump"] = converter(
                "power", {"heat": self.each(self.share, 2, 4)}, self.kw(60, 120), **self.running()
            )
            if self.random() < 0.6:
                devices["cooling"] = converter("power", {"cold": 4}, shares_capacity_with="pump", **self.running())
                devices["servers"] = load(self.each(self.kw, 0, 60), "cold", shed_cost=self.share(0.1, 2))
        if self.random() < 0.6:
            prices = self.some(0.4, curtail_cost=0.2, subsidy=0.3, cost=0.01)
            devices["wind"] = source(self.each(self.kw, 0, 200), "farm", **prices, **self.service())
            for name, ends in {"near": ("farm", "power"), "out": ("farm", "yard"), "back": ("yard", "power")}.items():
                reactance = self.some(0.8, reactance=self.share(0.05, 0.5))
                devices[name] = line(*ends, self.kw(20, 120), **reactance, **self.service())
            devices |= self.some(0.3, buffer=self.store("power") | {"charge_bus": "farm"})
        spill = self.some(0.4, heat=self.choice([0, 0.05])) | self.some(0.1, power=0.2)
        return hub(self.steps, **self.time, spill=spill, carbon_price=self.choice([0, 0.1]), **devices)
