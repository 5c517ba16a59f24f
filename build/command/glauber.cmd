@echo off
rem The glauber command of an installed application on Windows: its Electron, run as plain Node.
setlocal
set ELECTRON_RUN_AS_NODE=1
"%~dp0..\..\Glauber Lab.exe" --require "%~dp0setup.cjs" "%~dp0..\app.asar.unpacked\dist\glauber.js" %*
exit /b %errorlevel%
