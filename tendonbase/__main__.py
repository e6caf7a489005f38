from tendonbase.cli import main

main(prog_name="tendonbase")
