"""A real QuickFIX initiator, run as ``python quickfix_initiator.py SETTINGS`` with the key in LADDERLAB_KEY.

It sends each line of its input, as in ``35=D|11=A``, and prints what QuickFIX accepts and sends.
"""

import os
import sys

import quickfix


def show(what, message=None):
    text = message.toString().replace("\x01", "|") if message else ""
    os.write(1, f"{what} {text}\n".encode())


class Program(quickfix.Application):
    def onCreate(self, session):
        self.session = quickfix.SessionID("FIX.4.2", "ann", "EDGX")

    def onLogon(self, session):
        show("logon")

    def onLogout(self, session):
        show("logout")

    def toAdmin(self, message, session):
        show("sent", message)
        if message.getHeader().getField(35) == "A":
            message.setField(95, str(len(os.environ["LADDERLAB_KEY"])))
            message.setField(96, os.environ["LADDERLAB_KEY"])

    def fromAdmin(self, message, session):
        show("admin", message)

    def toApp(self, message, session):
        show("sent", message)

    def fromApp(self, message, session):
        show("app", message)


if __name__ == "__main__":
    program, settings = Program(), quickfix.SessionSettings(sys.argv[1])
    store = quickfix.FileStoreFactory(settings)
    initiator = quickfix.SocketInitiator(program, store, settings)
    initiator.start()
    for line in sys.stdin:
        message = quickfix.Message()
        for tag, value in (field.split("=", 1) for field in line.strip().split("|")):
            (message.getHeader() if tag == "35" else message).setField(int(tag), value)
        quickfix.Session.sendToTarget(message, program.session)
    initiator.stop()
    os._exit(0)  # its wrappers can crash when the interpreter frees them
