"""Small recordings written for the tests, and a bare player for any source."""

from ladderlab.engine.exchange.exchange import Exchange
from ladderlab.engine.feeds.recorded import open_recording
from ladderlab.engine.feeds.simulated.market import SimulatedMarket
from ladderlab.engine.model.clock import SECOND, time_of_day
from ladderlab.engine.model.commands import Advance, NewOrder
from ladderlab.engine.model.events import Kind
from ladderlab.engine.model.prices import format_price, price
from ladderlab.engine.model.terms import Side, Terms

QUOTES = """\
DATE,TIME_M,EX,BID,BIDSIZ,ASK,ASKSIZ,SYM_ROOT
20240305,10:00:00.100,N,10.0,5,10.05,3,ABC
20240305,10:00:01.200,K,10.01,2,10.04,1,ABC
20240305,10:00:02.300,P,10.01,4,0.0,0,ABC
20240305,10:00:03.400,K,10.0,2,10.04,12,ABC
20240305,10:00:04.500,N,0.0,0,10.03,1,ABC
"""

TRADES = """\
DATE,TIME,EX,SYMBOL,COND,SIZE,PRICE,CORR
20240305,10:00:01.500,N,ABC,F,100,10.05,0
20240305,10:00:03.400,K,ABC,,200,10.01,0
20240305,10:00:04.000,D,ABC,I,37,10.0213,0
"""

MESSAGES = """\
36000.000000001,1,501,100,100000,1
36001.5,1,502,300,100200,-1
36002.25,1,503,50,100000,1
36003.125,2,502,100,100200,-1
36004.5,4,501,40,100000,1
36005.5,5,0,70,100100,-1
36006.5,3,502,200,100200,-1
"""

MBO = """\
ts_recv,ts_event,rtype,publisher_id,instrument_id,action,side,price,size,order_id,sequence,symbol
2024-07-01T14:00:00.000000900Z,2024-07-01T14:00:00.000000100Z,160,2,77,R,N,,0,0,0,ABC
2024-07-01T14:00:01.000000900Z,2024-07-01T14:00:01.000000100Z,160,2,77,A,B,10.000000000,100,11,1,ABC
2024-07-01T14:00:02.000000900Z,2024-07-01T14:00:02.000000100Z,160,2,77,A,A,10.020000000,300,12,2,ABC
2024-07-01T14:00:03.000000900Z,2024-07-01T14:00:03.000000100Z,160,2,77,T,B,10.020000000,120,0,3,ABC
2024-07-01T14:00:03.000000900Z,2024-07-01T14:00:03.000000100Z,160,2,77,F,A,10.020000000,120,12,3,ABC
2024-07-01T14:00:03.000000900Z,2024-07-01T14:00:03.000000100Z,160,2,77,C,A,10.020000000,120,12,3,ABC
2024-07-01T14:00:04.000000900Z,2024-07-01T14:00:04.000000100Z,160,2,77,T,N,10.010000000,5,0,4,ABC
2024-07-01T14:00:05.000000900Z,2024-07-01T14:00:05.000000100Z,160,2,77,C,B,10.000000000,100,11,5,ABC
"""

PITCH = """\
36000001A00000000000AB000100ABC   0000100000Y
36000002A00000000000BS000300ABC   0000100200Y
36000003A00000000000CS000500DEF   0000550000Y
36000004E00000000000B000120000000000001
36000005P00000000000ZB000040DEF   0000549900000000000002
36000006X00000000000A000060
"""

NBBO = """\
symbol,timestamp,bid_price,bid_size,bid_exchange,ask_price,ask_size,ask_exchange
ABC,2024-07-01 14:00:00.25+00:00,10.01,4,Q,10.03,1,K
ABC,2024-07-01 14:00:01.5+00:00,10.01,2,P,10.02,3,P
ABC,2024-07-01 14:00:02.75+00:00,10.04,1,U,10.05,12,N
"""

LEVELS = """\
time,bid_price_1,bid_size_1,ask_price_1,ask_size_1,bid_price_2,bid_size_2,ask_price_2,ask_size_2,ticker
2024-07-01T10:00:00-04:00,10.01,300,10.03,250,10.00,700,10.04,100,ABC
2024-07-01T10:00:01-04:00,10.01,500,10.03,250,10.00,700,10.05,40,ABC
2024-07-01T10:00:02-04:00,10.00,700,10.03,50,9.98,1200,10.05,40,ABC
"""

UPDATES = """\
timestamp,side,price,qty,symbol
1719842400250,bid,10.01,300,ABC
1719842401250,ask,10.03,250,ABC
1719842402250,bid,10.00,700,ABC
1719842403250,bid,10.01,0,ABC
"""

MBP = """\
ts_recv,ts_event,publisher_id,action,side,price,size,bid_px_00,ask_px_00,bid_sz_00,ask_sz_00,symbol
2024-07-01T14:00:00.5Z,2024-07-01T14:00:00.4Z,2,A,B,10.00,300,10.00,,300,0,ABC
2024-07-01T14:00:01.5Z,2024-07-01T14:00:01.4Z,2,A,A,10.02,200,10.00,10.02,300,200,ABC
2024-07-01T14:00:02.5Z,2024-07-01T14:00:02.4Z,2,T,A,10.00,120,10.00,10.02,300,200,ABC
2024-07-01T14:00:02.5Z,2024-07-01T14:00:02.4Z,2,C,B,10.00,120,10.00,10.02,180,200,ABC
"""

SAMPLES = {"quotes": QUOTES, "trades": TRADES, "messages": MESSAGES, "mbo": MBO, "pitch": PITCH}
SAMPLES |= {"nbbo": NBBO, "levels": LEVELS, "updates": UPDATES, "mbp": MBP}


def write(folder, content, name="feed.csv"):
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


class Stage:
    """An exchange with one source playing into it. It keeps every event."""

    def __init__(self, source, rulebook="edgx-2018"):
        self.source = source
        self.symbol = source.symbol
        self.exchange = Exchange(rulebook, start=source.next_time())
        self.commands = []
        self.events = []

    @property
    def view(self):
        return self.exchange.view(self.symbol)

    def send(self, command):
        events = self.exchange.apply(command)
        self.commands.append(command)
        self.events += events
        return events

    def step(self, count=1):
        for _ in range(count):
            self._advance(self.source.next_time())
            self.source.step(self.exchange, self.send)
        return self

    def steps(self, seconds=86_400):
        """Yields after each step of the next so many seconds."""
        end = self.exchange.time + int(seconds * SECOND)
        while (due := self.source.next_time()) is not None and due <= end:
            yield self.step()

    def play(self, seconds=86_400):
        for _ in self.steps(seconds):
            pass
        return self

    def order(self, id, side, qty, limit, **terms):
        """``limit`` is in dollars as text, or a price."""
        limit = price(limit) if isinstance(limit, str) else limit
        return self.send(NewOrder(Side(side), qty, limit, Terms(**terms), id, symbol=self.symbol))

    def traded(self, id):
        return self.exchange.order(id).traded

    def queue(self, sign, at):
        return [(entry.id, entry.qty) for entry in self.view.queue(sign, price(at))]

    def book(self, sign):
        return [(format_price(at), shares) for at, shares in self.view.displayed(sign)]

    def prints(self):
        sales = (event.figures for event in self.events if event.kind is Kind.PRINT)
        return [(sale["qty"], format_price(sale["price"])) for sale in sales]

    def _advance(self, time):
        if time > self.exchange.time:
            self.events += self.exchange.apply(Advance(time))


def staged(folder, content, name="feed.csv", **options):
    return Stage(open_recording([write(folder, content, name)], **options))


def simulated(preset, seed=0, rulebook="edgx-2018", start="10:00", price=None):
    return Stage(SimulatedMarket(preset, "XYZ", seed, time_of_day(start), price), rulebook)


def drain(recording):
    """Every record left, read and not played."""
    records, idle = [], Exchange()
    while record := recording.upcoming():
        records.append(record)
        recording.step(idle, lambda command: [])
    return records


def read(*paths, **options):
    """The records of a recording, and its notices at the end."""
    recording = open_recording(paths, **options)
    try:
        return drain(recording), recording.notices()
    finally:
        recording.close()
