# What each rule asks of a cluster.


def needs(rule_name):
    return {"mem_mb": 1000, "runtime": 10}
