<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-hubwright">
    <comment>Hubwright project</comment>
    <comment xml:lang="zh_CN">Hubwright 项目</comment>
    <sub-class-of type="application/vnd.sqlite3"/>
    <icon name="hubwright"/>
    <glob pattern="*.hub" weight="60"/>
  </mime-type>
</mime-info>
