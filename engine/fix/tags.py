"""The tags and message types in use, by their names in FIX 4.2 and at Cboe."""

from enum import IntEnum, StrEnum


class Type(StrEnum):
    HEARTBEAT = "0"
    TEST_REQUEST = "1"
    RESEND_REQUEST = "2"
    REJECT = "3"
    SEQUENCE_RESET = "4"
    LOGOUT = "5"
    EXECUTION_REPORT = "8"
    CANCEL_REJECT = "9"
    LOGON = "A"
    NEW_ORDER = "D"
    CANCEL = "F"
    REPLACE = "G"
    BUSINESS_REJECT = "j"


class Tag(IntEnum):
    Account = 1
    AvgPx = 6
    BeginSeqNo = 7
    BeginString = 8
    CheckSum = 10
    ClOrdID = 11
    CumQty = 14
    EndSeqNo = 16
    ExecID = 17
    ExecInst = 18
    ExecTransType = 20
    LastPx = 31
    LastShares = 32
    MsgSeqNum = 34
    MsgType = 35
    NewSeqNo = 36
    OrderID = 37
    OrderQty = 38
    OrdStatus = 39
    OrdType = 40
    OrigClOrdID = 41
    PossDupFlag = 43
    Price = 44
    RefSeqNum = 45
    OrderCapacity = 47
    SenderCompID = 49
    SenderSubID = 50
    SendingTime = 52
    Side = 54
    Symbol = 55
    TargetCompID = 56
    TargetSubID = 57
    Text = 58
    TimeInForce = 59
    TransactTime = 60
    SymbolSfx = 65
    RawData = 96
    PossResend = 97
    EncryptMethod = 98
    StopPx = 99
    ExDestination = 100
    CxlRejReason = 102
    OrdRejReason = 103
    HeartBtInt = 108
    MinQty = 110
    MaxFloor = 111
    TestReqID = 112
    LocateReqd = 114
    OrigSendingTime = 122
    GapFillFlag = 123
    ExpireTime = 126
    ResetSeqNumFlag = 141
    ExecType = 150
    LeavesQty = 151
    CashOrderQty = 152
    EffectiveTime = 168
    MaxShow = 210
    PegDifference = 211
    RefTagID = 371
    RefMsgType = 372
    SessionRejectReason = 373
    ContraBroker = 375
    ExecRestatementReason = 378
    BusinessRejectReason = 380
    NoContraBrokers = 382
    DiscretionInst = 388
    DiscretionOffset = 389
    ExpireDate = 432
    CxlRejResponseTo = 434
    Password = 554

    # Cboe's
    MassCancelInst = 7700
    PreventMatch = 7928
    DisplayRange = 8020
    RoutingInst = 9303
    RouteDeliveryMethod = 9350
    RoutStrategy = 9400
    ExtendedExecInst = 9416
    DisplayIndicator = 9479
    CancelOrigOnReject = 9619
    AccessFee = 9621
    DiscretionAmount = 9622
    WorkingPrice = 9690
    InitialDisplayPrice = 9691
    TradeLiquidityIndicator = 9730
    AttributedQuote = 9732
    FeeCode = 9882

    # ladderlab's own
    Instructions = 8800
    CancelOnDisconnect = 8801
    RestatePegs = 8802

    @property
    def label(self) -> str:
        """As a sentence names it: ``Price (44)``."""
        return f"{self.name} ({self.value})"
