# 100 shares at 10.02 on our book, at a dark venue and at nine lit ones.
S: sell 100 @10.02 by OTHER
quote DARK1 - 100@10.02
quote NYSE 100@10.00 100@10.02
quote NASDAQ 100@10.00 100@10.02
quote ARCA 100@10.00 100@10.02
quote AMERICAN 100@10.00 100@10.02
quote NATIONAL 100@10.00 100@10.02
quote BX 100@10.00 100@10.02
quote BZX 100@10.00 100@10.02
quote BYX 100@10.00 100@10.02
quote LAVA 100@10.00 100@10.02
