# Every run ends by recording its code, settings, inputs and outputs in manifest.json.


onsuccess:
    record_the_run(succeeded=True)


onerror:
    record_the_run(succeeded=False)


rule manifest:
    """Write manifest.json now. Runs do so by themselves, unless another workflow imports this one."""
    log:
        log_of("manifest"),
    localrule: True
    run:
        record_the_run(succeeded=True)
