@echo off
rem Set up what is missing, and start the dashboard. Arguments go to "rlnet serve".
"%~dp0launcher\launch.cmd" start %*
